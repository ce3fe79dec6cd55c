extends: none
