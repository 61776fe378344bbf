runtime_folder = meson.current_source_dir()
runtime_include = include_directories('.', 'include')
runtime_headers = files(
  'include/episc.h',
  'include/episc_job.h',
  'include/episc_tables.h',
  'include/episc_timed.h',
  'include/episc_lines.h',
  'include/episc_rules.h',
)

# A standalone scanner takes these part by part.
runtime_core = files('scan/feed.c', 'scan/plain.c', 'scan/split.c', 'scan/unicode.c')
runtime_setup = files('scan/compose.c', 'scan/cpu.c', 'scan/lookup.c', 'scan/marks.c', 'scan/scanner.c')
runtime_lanes = files(
  'scan/dispatch.c',
  'scan/lanes.c',
  'scan/tokens.c',
  'scan/tokens_avx2.c',
  'scan/tokens_avx512.c',
)
runtime_no_lanes = files('scan/no_lanes.c')
runtime_stats = files(
  'base/parallel.c',
  'test/adjust.c',
  'test/fold.c',
  'test/independent/offsets.c',
  'test/independent/overlap.c',
  'test/independent/paths.c',
  'test/tally.c',
  'test/independent/ztest.c',
  'test/independent/transit.c',
  'test/independent/variance.c',
  'test/independent/variance_batch.c',
)
runtime_timed = files('scan/keys.c', 'scan/timed.c')
runtime_plain_main = files('host/cli/main.c', 'host/job/scan.c', 'host/job/supply.c')
runtime_checker = files('scan/checker.c', 'scan/waits.c')
runtime_lines = files(
  'scan/almanac.c',
  'scan/blanks.c',
  'scan/lines.c',
  'scan/stamps.c',
  'scan/templates.c',
  'scan/zones.c',
)
runtime_saddlepoint = files('test/independent/saddlepoint.c')
runtime_timed_main = files(
  'base/duration.c',
  'base/interner.c',
  'base/relay.c',
  'test/recount.c',
  'test/rows.c',
  'test/shuffle.c',
  'test/slide/block.c',
  'test/slide/sequence.c',
  'test/tail.c',
  'host/io/follow.c',
  'host/io/rotation.c',
  'host/io/stream.c',
  'host/events/early.c',
  'host/events/held.c',
  'host/events/inputs.c',
  'host/events/order.c',
  'host/events/raw.c',
  'host/events/raw_pieces.c',
  'host/events/steady.c',
  'host/timed/check.c',
  'host/timed/checking.c',
  'host/timed/count.c',
  'host/timed/feed.c',
  'host/timed/growing.c',
  'host/timed/line_job.c',
  'host/timed/names.c',
  'host/timed/resampled.c',
  'host/timed/rule_report.c',
  'host/timed/run.c',
  'host/timed/state.c',
  'host/timed/watcher.c',
  'host/cli/live.c',
  'host/cli/timed_main.c',
)
runtime_main = files(
  'base/clock.c',
  'base/context.c',
  'base/digits.c',
  'base/message.c',
  'base/pool.c',
  'base/tasks.c',
  'base/words.c',
  'host/io/encoding.c',
  'host/io/framing.c',
  'host/io/pieces.c',
  'host/io/source.c',
  'host/job/independent.c',
  'host/job/job.c',
  'host/job/misfit.c',
  'host/job/print.c',
  'host/job/records.c',
  'host/job/report.c',
  'host/job/run.c',
  'host/job/saved.c',
  'host/job/table.c',
  'host/job/windows.c',
  'host/cli/console.c',
  'host/cli/flags.c',
  'host/cli/scanner.c',
  'host/cli/options.c',
  'host/cli/output.c',
)

runtime_needs = [cc.find_library('m', required: false), dependency('threads')]

# Static, so that a scanner is one file, and links only the parts that it calls. A parent project's
# debug build would otherwise leave the kernels unoptimized.
runtime_library = static_library(
  'episc',
  [runtime_core, runtime_setup, runtime_lanes, runtime_timed, runtime_checker, runtime_lines],
  [runtime_stats, runtime_saddlepoint, runtime_main, runtime_plain_main, runtime_timed_main],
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
