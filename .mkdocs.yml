site_name: ciframe
site_description: Confidence intervals for a binomial proportion
exclude_docs: |
  *.py
  __pycache__/
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]
nav:
  - Getting started: index.md
  - Use:
      - choosing.md
      - concepts.md
      - pvalues.md
      - planning.md
      - tables.md
      - clusters.md
      - two-samples.md
      - pairs.md
      - strata.md
      - plots.md
      - other-software.md
  - Extend:
      - auditing.md
      - writing.md
      - architecture.md
  - Reference:
      - methods.md
      - properties.md
      - two-sample-methods.md
      - paired-methods.md
      - stratified-methods.md
      - files.md
      - cli.md
      - api.md
      - performance.md
  - The papers:
      - gallery.md
      - misprints.md
