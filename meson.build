project(
  'episc',
  'c',
  version: '1.1.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release', 'optimization=2'],
)

assert(
  import('fs').read('runtime/include/episc.h').contains('"@0@"'.format(meson.project_version())),
  'EPISC_VERSION in episc.h must match the project version',
)

cc = meson.get_compiler('c')

# Without contraction, `episc test` and every scanner round alike, and print the same bytes.
project_args = ['-D_GNU_SOURCE', '-ffp-contract=off']
source_args = project_args + ['-Wconversion', '-Wshadow', '-Wmissing-prototypes', '-Wstrict-prototypes']

# A wheel takes only the program and the Python package.
installs_library = not meson.is_subproject() and not get_option('wheel')

subdir('runtime')

# In a cross build, episc must run on the build machine; only the runtime is for the target.
builds_compiler = get_option('compiler').disable_auto_if(meson.is_cross_build()).allowed()
if builds_compiler
  subdir('gen')
  subdir('compiler')
  subdir('docs')
  subdir('compiler/python')
endif

if builds_compiler and not meson.is_subproject() and get_option('tests').allowed()
  subdir('tests')
endif
