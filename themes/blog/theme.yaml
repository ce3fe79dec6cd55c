extends: base
column: 688
