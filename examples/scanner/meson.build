# Builds a scanner from an .ep file, with episc installed or as a subproject.
project('outage-scanner', 'c', default_options: ['buildtype=release'])

episc_dep = dependency('episc')
episc = find_program('episc')

scanner_c = custom_target(
  input: 'outage.ep',
  output: 'scanner.c',
  command: [episc, '@INPUT@', '-o', '@OUTPUT@', '--no-dot'],
)

executable('scanner', scanner_c, dependencies: episc_dep)
