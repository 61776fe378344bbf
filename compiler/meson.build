scanners = []
foreach name : ['syntax/lexer.re', 'read/raw/stamp.re']
  scanners += custom_target(
    input: name,
    output: '@BASENAME@.c',
    command: [find_program('re2c'), '-W', '--no-generation-date', '@INPUT@', '-o', '@OUTPUT@'],
  )
endforeach

input_libraries = {
  'CSV': cc.find_library('csv', has_headers: 'csv.h', required: get_option('csv')),
  'YAJL': dependency('yajl', required: get_option('jsonl')),
  'EXPAT': dependency('expat', required: get_option('xes')),
  'ZLIB': dependency('zlib', required: get_option('gzip')),
  'LZMA': dependency('liblzma', required: get_option('unpack')),
  'BZ2': cc.find_library('bz2', has_headers: 'bzlib.h', required: get_option('unpack')),
  'ZSTD': dependency('libzstd', required: get_option('unpack')),
  'PCRE2': dependency('libpcre2-8', version: '>=10.34', required: get_option('pattern')),
  'UTF8PROC': dependency('libutf8proc', required: get_option('text')),
  'STEMMER': cc.find_library('stemmer', has_headers: 'libstemmer.h', required: get_option('stem')),
  'ICONV': dependency('iconv', required: get_option('encoding')),
}

compiler_needs = runtime_needs + [dependency('gmp')]
build_options = configuration_data()
foreach name, library : input_libraries
  build_options.set10('HAVE_' + name, library.found())
  compiler_needs += library
  summary(name.to_lower(), library.found(), bool_yn: true, section: 'Input libraries')
endforeach
configure_file(output: 'build_options.h', configuration: build_options)

compiler_sources = files(
  'base/ids.c',
  'base/input_options.c',
  'base/limit.c',
  'base/place.c',
  'base/text.c',
  'episode/canonical.c',
  'episode/episode.c',
  'episode/print.c',
  'machine/compound.c',
  'machine/language.c',
  'machine/machine.c',
  'machine/simple.c',
  'machine/window.c',
  'model/coverage.c',
  'model/distribution.c',
  'model/model.c',
  'model/nearest.c',
  'model/sampler.c',
  'syntax/catalog.c',
  'syntax/grammar.c',
  'syntax/limits.c',
  'syntax/parse_episode.c',
  'syntax/parse_model.c',
  'syntax/parser.c',
  'syntax/source_file.c',
  'syntax/symbol.c',
  'syntax/write.c',
  'lower/compile.c',
  'lower/drawing.c',
  'lower/expectations.c',
  'lower/kernels.c',
  'lower/lanes.c',
  'lower/narrow.c',
  'lower/program.c',
  'lower/shapes.c',
  'lower/symbols.c',
  'lower/timed.c',
  'log/halves.c',
  'log/live.c',
  'log/log.c',
  'log/stream.c',
  'log/translation.c',
  'read/aligned.c',
  'read/columns.c',
  'read/csv.c',
  'read/dialect.c',
  'read/fasta.c',
  'read/flat_json.c',
  'read/follow.c',
  'read/frame.c',
  'read/guess.c',
  'read/gzip.c',
  'read/held_rows.c',
  'read/input.c',
  'read/json_mender.c',
  'read/jsonl.c',
  'read/pattern.c',
  'read/plain.c',
  'read/raw/header.c',
  'read/raw/learn.c',
  'read/raw/mask.c',
  'read/raw/matcher.c',
  'read/raw/rotation.c',
  'read/raw/templater.c',
  'read/raw_log.c',
  'read/reader.c',
  'read/reading.c',
  'read/recode.c',
  'read/records.c',
  'read/rows.c',
  'read/spmf.c',
  'read/table.c',
  'read/text.c',
  'read/time/calendar.c',
  'read/time/moment.c',
  'read/time/number.c',
  'read/time/written.c',
  'read/time/years.c',
  'read/time/zone.c',
  'read/timed_stream.c',
  'read/unpack.c',
  'read/words.c',
  'read/xes.c',
  'analysis/discover.c',
  'analysis/events.c',
  'analysis/evidence.c',
  'analysis/log_scan.c',
  'analysis/mine/batch.c',
  'analysis/mine/ledger.c',
  'analysis/mine/mine.c',
  'analysis/mine/pairs.c',
  'analysis/mine/shape.c',
  'analysis/mine/support.c',
  'analysis/prepare.c',
  'analysis/selection.c',
  'analysis/simulate.c',
  'analysis/summarize.c',
  'analysis/summary/axis.c',
  'analysis/summary/blocks.c',
  'analysis/summary/bursts.c',
  'analysis/summary/cases.c',
  'analysis/summary/causes.c',
  'analysis/summary/crowd.c',
  'analysis/summary/findings.c',
  'analysis/summary/forest.c',
  'analysis/summary/hours.c',
  'analysis/summary/links.c',
  'analysis/summary/order.c',
  'analysis/summary/pairing.c',
  'analysis/summary/screen.c',
  'analysis/summary/search.c',
  'analysis/summary/shape.c',
  'analysis/summary/shifts.c',
  'analysis/summary/stream.c',
  'analysis/templates.c',
  'analysis/test.c',
  'analysis/timed_scan.c',
  'analysis/train.c',
  'analysis/watch.c',
  'api/call.c',
  'api/data.c',
  'api/sets.c',
  'api/summary.c',
)
cli_sources = files(
  'cli/command_table.c',
  'cli/data_commands.c',
  'cli/invocation.c',
  'cli/main.c',
  'cli/process.c',
  'cli/set_commands.c',
)

compiler_include = [include_directories('.', '..', 'include', '../gen/include'), runtime_include]
compiler_options = meson.is_subproject() ? ['optimization=2', 'c_std=c11'] : []

# Only what the public header declares is visible outside.
compiler_objects = static_library(
  'compiler',
  compiler_sources + gen_sources + scanners,
  c_args: source_args,
  gnu_symbol_visibility: 'hidden',
  include_directories: compiler_include,
  dependencies: compiler_needs,
  override_options: compiler_options,
)

compiler_dep = declare_dependency(
  link_with: [compiler_objects, runtime_library],
  include_directories: compiler_include,
  dependencies: compiler_needs,
)

compiler_library = shared_library(
  'episc-compiler',
  link_whole: compiler_objects,
  link_with: runtime_library,
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,libepisc.a'),
  dependencies: compiler_needs,
  soversion: 1,
  build_by_default: installs_library,
  install: installs_library,
)
meson.override_dependency(
  'episc-compiler',
  declare_dependency(link_with: compiler_library, include_directories: ['include', '../gen/include'], dependencies: episc_dep),
)

# Linked statically, so that it runs from anywhere with no library path.
episc = executable(
  'episc',
  cli_sources,
  c_args: source_args,
  dependencies: compiler_dep,
  override_options: compiler_options,
  install: not meson.is_subproject(),
)
meson.override_find_program('episc', episc)

if installs_library
  install_headers('include/episc_compiler.h', '../gen/include/episc_summary.h')
  import('pkgconfig').generate(
    compiler_library,
    description: 'Parse, compile, mine and test episode sets',
    requires: runtime_library,
  )
endif
