title: Flexible-Sector 6DMA
author: The flexsector contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", ".*/**", "**.ipynb_checkpoints", README.md]

execute: # booktools.site.running runs the notebooks, and caches nothing
  stderr_output: error

parse:
  myst_enable_extensions: [dollarmath] # only what plain Jupyter renders too

latex:
  use_jupyterbook_latex: false
  latex_engine: xelatex
  latex_documents:
    targetname: flexsector.tex

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - sphinxext.opengraph
    - notfound.extension
  local_extensions:
    booktools.site.extension: .
    booktools.numbering.links: .
    booktools.numbering.equations: .
    booktools.site.search: .
    booktools.site.sharing: .
    booktools.numbering.anchors: .
    booktools.site.asides: .
    booktools.pdf.solutions: .
    booktools.course.slides.publish: .
  recursive_update: true
  config:
    language: en
    numfig: false # captions carry their own numbers, which Jupyter shows too
    myst_heading_anchors: 3
    myst_heading_slug_func: booktools.site.myst.jupyter_slug
    nb_render_markdown_format: myst
    nb_merge_streams: true
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_ivar: true
    napoleon_use_param: false # or "x, y" gives each name a copy of the text
    napoleon_use_rtype: false
    copybutton_exclude: .linenos, .gp, .go # prompts and output
    ogp_image_alt: One crowded cell with fixed sectors, and with sectors that follow the users
    ogp_custom_meta_tags: ['<meta name="twitter:card" content="summary_large_image" />']
    html_js_files: [print.js]
    html_theme_options:
      navbar_persistent: [] # without this, the phone menu does not open
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
    latex_domain_indices: false
    latex_toplevel_sectioning: chapter
    latex_elements:
      papersize: a4paper
      extraclassoptions: oneside
      figure_align: H
      fncychap: ""
      fvset: \fvset{fontsize=\footnotesize}
      tableofcontents: \renewcommand{\contentsname}{Contents}\sphinxtableofcontents
      preamble: |
        \setcounter{secnumdepth}{-2}
        \AtBeginDocument{\setcounter{secnumdepth}{-2}}
        \usepackage[labelformat=empty,font=small]{caption}
        \setlength{\emergencystretch}{3em}
        \AtBeginDocument{\def\thetable{}}
        \protected\def\sphinxcrossref#1{#1}
        \newcommand{\asiderule}{\leaders\hrule height 0.55ex depth -0.45ex\hfill\kern0pt}
        \newenvironment{sphinxclassaside}
          {\par\nopagebreak\noindent\textcolor{gray}{\mbox{}\asiderule}\par\nopagebreak\small}
          {\par\nopagebreak\noindent\textcolor{gray}{\mbox{}\asiderule}\quad\emph{End of the aside}\par}
