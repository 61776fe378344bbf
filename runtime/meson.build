runtime_folder = meson.current_source_dir()
runtime_include = include_directories('.', 'include')
runtime_headers = files('include/episc.h', 'include/episc_job.h', 'include/episc_tables.h', 'include/episc_timed.h')

# A standalone scanner takes these part by part.
runtime_core = files(
  'core/compose.c',
  'core/marks.c',
  'core/cpu.c',
  'core/feed.c',
  'core/lookup.c',
  'core/plain.c',
  'core/scanner.c',
  'core/split.c',
  'core/unicode.c',
)
runtime_lanes = files(
  'core/dispatch.c',
  'core/lanes.c',
  'core/tokens.c',
  'core/tokens_avx2.c',
  'core/tokens_avx512.c',
)
runtime_no_lanes = files('core/no_lanes.c')
runtime_stats = files(
  'base/parallel.c',
  'stats/adjust.c',
  'stats/fold.c',
  'stats/offsets.c',
  'stats/overlap.c',
  'stats/paths.c',
  'stats/tally.c',
  'stats/test.c',
  'stats/transit.c',
  'stats/variance.c',
  'stats/variance_batch.c',
)
runtime_timed = files('timed/keys.c', 'timed/scanner.c')
runtime_plain_main = files('cli/main.c', 'job/scan.c', 'job/supply.c')
runtime_timed_main = files(
  'base/interner.c',
  'cli/timed_main.c',
  'slide/block.c',
  'slide/count.c',
  'slide/growing.c',
  'slide/judge.c',
  'slide/report.c',
  'slide/rows.c',
  'slide/run.c',
  'slide/sequence.c',
  'slide/stream.c',
  'slide/tail.c',
)
runtime_main = files(
  'base/clock.c',
  'base/context.c',
  'base/digits.c',
  'base/message.c',
  'base/pool.c',
  'base/tasks.c',
  'base/words.c',
  'io/encoding.c',
  'io/framing.c',
  'io/pieces.c',
  'io/source.c',
  'job/job.c',
  'job/misfit.c',
  'job/print.c',
  'job/records.c',
  'job/report.c',
  'job/run.c',
  'job/saved.c',
  'job/table.c',
  'job/windows.c',
  'cli/console.c',
  'cli/flags.c',
  'cli/scanner.c',
  'cli/options.c',
  'cli/output.c',
)

runtime_needs = [cc.find_library('m', required: false), dependency('threads')]

# Static, so that a scanner is one file, and links only the parts that it calls. A parent project's
# debug build would otherwise leave the kernels unoptimized.
runtime_library = static_library(
  'episc',
  runtime_core + runtime_lanes + runtime_stats + runtime_main + runtime_plain_main + runtime_timed + runtime_timed_main,
  c_args: source_args,
  include_directories: runtime_include,
  dependencies: runtime_needs,
  override_options: meson.is_subproject() ? ['optimization=2', 'c_std=c11'] : [],
  install: installs_library,
)

episc_dep = declare_dependency(
  link_with: runtime_library,
  include_directories: 'include',
  dependencies: runtime_needs,
)
meson.override_dependency('episc', episc_dep)

if installs_library
  install_headers(runtime_headers)
  import('pkgconfig').generate(
    runtime_library,
    description: 'The runtime for scanners that episc generates',
  )
endif
