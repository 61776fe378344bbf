lexer = custom_target(
  input: 'syntax/lexer.re',
  output: 'lexer.c',
  command: [find_program('re2c'), '-W', '--no-generation-date', '@INPUT@', '-o', '@OUTPUT@'],
)

input_libraries = {
  'CSV': cc.find_library('csv', has_headers: 'csv.h', required: get_option('csv')),
  'YAJL': dependency('yajl', required: get_option('jsonl')),
  'EXPAT': dependency('expat', required: get_option('xes')),
  'ZLIB': dependency('zlib', required: get_option('gzip')),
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
  'util/interner.c',
  'util/place.c',
  'util/pool.c',
  'util/text.c',
  'episode/canonical.c',
  'episode/episode.c',
  'episode/print.c',
  'syntax/catalog.c',
  'syntax/grammar.c',
  'syntax/parse_episode.c',
  'syntax/parse_model.c',
  'syntax/parser.c',
  'syntax/write.c',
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
  'lower/expectations.c',
  'lower/kernels.c',
  'lower/lanes.c',
  'lower/program.c',
  'lower/symbols.c',
  'input/calendar.c',
  'input/columns.c',
  'input/corpus.c',
  'input/csv.c',
  'input/fasta.c',
  'input/guess.c',
  'input/gzip.c',
  'input/input.c',
  'input/json_mender.c',
  'input/jsonl.c',
  'input/reader.c',
  'input/recode.c',
  'input/records.c',
  'input/rows.c',
  'input/settings.c',
  'input/spmf.c',
  'input/stream.c',
  'input/table.c',
  'input/text.c',
  'input/time.c',
  'input/words.c',
  'input/xes.c',
  'mine/batch.c',
  'mine/ledger.c',
  'mine/mine.c',
  'mine/pairs.c',
  'mine/shape.c',
  'mine/support.c',
)
cli_sources = files(
  'cli/compile.c',
  'cli/events.c',
  'cli/evidence.c',
  'cli/load.c',
  'cli/main.c',
  'cli/mine.c',
  'cli/test.c',
  'cli/train.c',
)

compiler_include = [include_directories('.', '..'), runtime_include]
compiler_options = meson.is_subproject() ? ['optimization=2', 'c_std=c11'] : []

compiler_library = static_library(
  'compiler',
  compiler_sources + [lexer],
  c_args: source_args,
  include_directories: compiler_include,
  dependencies: compiler_needs,
  override_options: compiler_options,
)

compiler_dep = declare_dependency(
  link_with: [compiler_library, runtime_library],
  include_directories: compiler_include,
  dependencies: compiler_needs,
)

episc = executable(
  'episc',
  cli_sources + gen_sources,
  c_args: source_args,
  dependencies: compiler_dep,
  override_options: compiler_options,
  install: not meson.is_subproject(),
)
meson.override_find_program('episc', episc)
