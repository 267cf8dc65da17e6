title: Bulbous Bows
author: The Bulbous Bows authors
copyright: "2026"
only_build_toc_files: true

# `shiplib build` runs the notebooks itself, in parallel, and hands over finished pages.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath, attrs_block]

html:
  home_page_in_navbar: true

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  config:
    # Jupyter Book's own list, less the extensions that point to other sites.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_design
      - sphinx_external_toc
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx-mathjax-offline
    html_context:
      default_mode: auto
    numfig: false
    default_role: literal
    myst_heading_anchors: 3
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    add_module_names: false
    toc_object_entries_show_parents: hide
    napoleon_use_param: false
    napoleon_use_rtype: false
    napoleon_use_ivar: true
    # Docstrings name types such as array_like, which have no page to link to.
    nitpick_ignore_regex: [["py:(class|obj)", ".*"]]
    html_copy_source: false
    html_theme_options:
      navbar_persistent: []
      extra_footer: >-
        <p>The text and figures are under the licence CC BY 4.0, and the code under the MIT licence.</p>
      use_download_button: false
      use_fullscreen_button: false
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
    latex_toplevel_sectioning: chapter
    latex_domain_indices: false
    latex_elements:
      papersize: a4paper
      figure_align: H
      extraclassoptions: openany,oneside
      fncychap: ""
      tableofcontents: \renewcommand{\contentsname}{Contents}\sphinxtableofcontents
      printindex: ""
      makeindex: ""
      sphinxsetup: verbatimwithframe=false, VerbatimColor={rgb}{0.96,0.96,0.96}, verbatimforcewraps=true
      fvset: \fvset{fontsize=\small}
      preamble: |
        \IfFontExistsTF{DejaVu Sans Mono}{\setmonofont{DejaVu Sans Mono}[Scale=0.82]}{}
        \usepackage{caption}
        \captionsetup{labelformat=empty, font=small}
        \setcounter{secnumdepth}{0}
        \setcounter{tocdepth}{0}
        \emergencystretch=3em
