runtime_folder = meson.current_source_dir()
runtime_include = include_directories('.', 'include')
runtime_headers = files('include/episc.h', 'include/episc_tables.h')

runtime_core = files(
  'core/compose.c',
  'core/dispatch.c',
  'core/feed.c',
  'core/lanes.c',
  'core/lookup.c',
  'core/plain.c',
  'core/scanner.c',
  'core/split.c',
  'core/unicode.c',
)
runtime_stats = files(
  'stats/adjust.c',
  'stats/fold.c',
  'stats/offsets.c',
  'stats/overlap.c',
  'stats/parallel.c',
  'stats/paths.c',
  'stats/tally.c',
  'stats/test.c',
  'stats/transit.c',
  'stats/variance.c',
  'stats/variance_batch.c',
)
runtime_app = files(
  'app/encoding.c',
  'app/flags.c',
  'app/framing.c',
  'app/job.c',
  'app/main.c',
  'app/message.c',
  'app/misfit.c',
  'app/output.c',
  'app/pieces.c',
  'app/print.c',
  'app/report.c',
  'app/saved.c',
  'app/scan.c',
  'app/source.c',
  'app/supply.c',
  'app/table.c',
  'app/windows.c',
)

runtime_needs = [cc.find_library('m', required: false), dependency('threads')]

# Static, so that a scanner is one file, and links only the parts that it calls. A parent project's
# debug build would otherwise leave the kernels unoptimized.
runtime_library = static_library(
  'episc',
  runtime_core + runtime_stats + runtime_app,
  c_args: source_args,
  include_directories: runtime_include,
  dependencies: runtime_needs,
  override_options: meson.is_subproject() ? ['optimization=2', 'c_std=c11'] : [],
  install: not meson.is_subproject(),
)

episc_dep = declare_dependency(
  link_with: runtime_library,
  include_directories: 'include',
  dependencies: runtime_needs,
)
meson.override_dependency('episc', episc_dep)

if not meson.is_subproject()
  install_headers(runtime_headers)
  import('pkgconfig').generate(
    runtime_library,
    description: 'The runtime for scanners that episc generates',
  )
endif
