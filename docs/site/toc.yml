- name: Overview
  href: ../../README.md
- name: Manual
  href: ../../docs/
- name: API reference
  href: ../../artifacts/site-api/
