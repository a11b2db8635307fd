"""Builds the manual as a site: sphinx-build -W docs build/site"""

import nx_signed

project = "nx-signed"
author = copyright = "the nx-signed developers"
release = nx_signed.__version__

extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["**/.ipynb_checkpoints"]
default_role = "py:obj"
autodoc_typehints = "none"
numpydoc_show_class_members = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the notebooks are stored with their outputs

html_theme = "pydata_sphinx_theme"
html_title = "nx-signed"
html_theme_options = {"header_links_before_dropdown": 6}


def link_across_folders(app, env, node, text):
    """Let a docstring name any public function without its folder."""
    domain = env.get_domain("py")
    for full_name in domain.objects:
        if node["refdomain"] == "py" and full_name.split(".")[2:] == [node["reftarget"]]:
            return domain.resolve_xref(
                env, node["refdoc"], app.builder, "obj", full_name, node, text
            )
    return None


def setup(app):
    app.connect("missing-reference", link_across_folders)
