scanners = []
foreach name : ['core/syntax/lexer.re', 'input/raw/stamp.re']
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
  'analysis/discover.c',
  'analysis/events.c',
  'analysis/evidence.c',
  'analysis/log_scan.c',
  'analysis/mine/batch.c',
  'analysis/mine/ledger.c',
  'analysis/mine/mine.c',
  'analysis/mine/orders.c',
  'analysis/mine/pairs.c',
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
  'analysis/summary/outline.c',
  'analysis/summary/pairing.c',
  'analysis/summary/search.c',
  'analysis/summary/shifts.c',
  'analysis/summary/sieve.c',
  'analysis/summary/strand.c',
  'analysis/templates.c',
  'analysis/test.c',
  'analysis/timed_scan.c',
  'analysis/train.c',
  'analysis/watch.c',
  'api/call.c',
  'api/data.c',
  'api/sets.c',
  'api/summary.c',
  'base/ids.c',
  'base/input_options.c',
  'base/limit.c',
  'base/place.c',
  'base/text.c',
  'core/episode/canonical.c',
  'core/episode/episode.c',
  'core/episode/print.c',
  'core/lower/drawing.c',
  'core/lower/kernels.c',
  'core/lower/lanes.c',
  'core/lower/laws.c',
  'core/lower/narrow.c',
  'core/lower/program.c',
  'core/lower/set.c',
  'core/lower/shapes.c',
  'core/lower/symbols.c',
  'core/lower/timed.c',
  'core/machine/compound.c',
  'core/machine/language.c',
  'core/machine/machine.c',
  'core/machine/simple.c',
  'core/machine/window.c',
  'core/model/coverage.c',
  'core/model/distribution.c',
  'core/model/model.c',
  'core/model/nearest.c',
  'core/model/sampler.c',
  'core/syntax/catalog.c',
  'core/syntax/grammar.c',
  'core/syntax/limits.c',
  'core/syntax/parse_episode.c',
  'core/syntax/parse_model.c',
  'core/syntax/parser.c',
  'core/syntax/source_file.c',
  'core/syntax/symbol.c',
  'core/syntax/write.c',
  'input/log/halves.c',
  'input/log/live.c',
  'input/log/log.c',
  'input/log/stream.c',
  'input/log/translation.c',
  'input/raw/header.c',
  'input/raw/learn.c',
  'input/raw/mask.c',
  'input/raw/matcher.c',
  'input/raw/templater.c',
  'input/read/aligned.c',
  'input/read/columns.c',
  'input/read/csv.c',
  'input/read/dialect.c',
  'input/read/fasta.c',
  'input/read/flat_json.c',
  'input/read/follow.c',
  'input/read/frame.c',
  'input/read/guess.c',
  'input/read/gzip.c',
  'input/read/held_rows.c',
  'input/read/input.c',
  'input/read/json_mender.c',
  'input/read/jsonl.c',
  'input/read/pattern.c',
  'input/read/plain.c',
  'input/read/raw_log.c',
  'input/read/reader.c',
  'input/read/reading.c',
  'input/read/recode.c',
  'input/read/records.c',
  'input/read/rotation.c',
  'input/read/rows.c',
  'input/read/spmf.c',
  'input/read/table.c',
  'input/read/text.c',
  'input/read/timed_stream.c',
  'input/read/unpack.c',
  'input/read/words.c',
  'input/read/xes.c',
  'input/time/calendar.c',
  'input/time/moment.c',
  'input/time/number.c',
  'input/time/written.c',
  'input/time/years.c',
  'input/time/zone.c',
  'passes.c',
  'report/html.c',
  'report/html_figures.c',
  'report/html_page.c',
  'report/screen.c',
  'report/summary_figures.c',
  'report/summary_page.c',
  'report/summary_records.c',
  'report/summary_table.c',
  'report/summary_words.c',
)
cli_sources = files(
  'cli/command_table.c',
  'cli/data_commands.c',
  'cli/invocation.c',
  'cli/main.c',
  'cli/process.c',
  'cli/set_commands.c',
)

compiler_include = [include_directories('.', '..', 'include'), runtime_include]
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
  declare_dependency(link_with: compiler_library, include_directories: ['include'], dependencies: episc_dep),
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
  install_headers('include/episc_compiler.h', '../compiler/include/episc_summary.h')
  import('pkgconfig').generate(
    compiler_library,
    description: 'Parse, compile, mine and test episode sets',
    requires: runtime_library,
  )
endif
