check:
  image: python:3.12
  script:
    - INSTALL_HOST
    - pip install -r requirements.txt
    - python check.py --junit junit.xml
  artifacts:
    when: always
    reports:
      junit: junit.xml
