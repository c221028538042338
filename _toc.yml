format: jb-book
root: book/welcome
parts:
  - caption: The model
    chapters:
      - file: book/01-crowded-cell
      - file: book/02-sectors-and-channel
      - file: book/03-users
      - file: book/04-theorem-1
  - caption: The algorithms
    chapters:
      - file: book/05-allocation
      - file: book/06-rotation
      - file: book/07-balance
  - caption: The evidence
    chapters:
      - file: book/08-experiments
      - file: book/09-scorecard
  - caption: Beyond the paper
    chapters:
      - file: book/10-assumptions
      - file: book/11-your-own-cell
      - file: book/12-inside-the-array
      - file: book/13-zero-forcing
  - caption: Appendices
    chapters:
      - file: book/refresher
      - file: book/your-own-scheme
      - file: book/standard-channel
      - file: book/glossary
      - file: book/notation
      - file: book/figures
      - file: book/api
      - file: book/teaching
      - file: book/references
