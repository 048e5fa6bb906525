# conda env create -f environment.yml && conda activate graphsvc
name: graphsvc
channels:
  - conda-forge
dependencies:
  - python>=3.13
  - graph-tool-base
  - numba
  - pip
  - pip:
      - .[model]
