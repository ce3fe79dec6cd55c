sheet:
  width: 20
  length: 60
