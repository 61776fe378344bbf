python = find_program('python3')
test_include = include_directories('support')

support = declare_dependency(
  link_with: static_library(
    'support',
    files('support/kernel_check.c', 'support/oracle.c', 'support/samples.c', 'support/tap.c'),
    c_args: project_args,
    dependencies: compiler_dep,
  ),
  compile_args: project_args,
  include_directories: test_include,
  dependencies: compiler_dep,
)

unit_tests = {'fuzz_replay': files('fuzz/replay_test.c', 'fuzz/targets.c')}
foreach name : ['episode', 'exact', 'kernel', 'lines', 'memory', 'mine', 'paper', 'shifts', 'text', 'time', 'timed', 'variance']
  unit_tests += {name: files('unit' / name + '_test.c')}
endforeach
foreach name, sources : unit_tests
  test(
    name,
    executable(
      name + '_test',
      sources,
      dependencies: support,
      link_args: name == 'memory' ? '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free' : [],
    ),
    protocol: 'tap',
    suite: 'unit',
    workdir: meson.current_source_dir(),
    timeout: 300,
  )
endforeach

# `ninja simulate-avx512` runs the tests of vector code as if the CPU had AVX-512.
if host_machine.cpu_family() == 'x86_64' and cc.has_header('simde/x86/avx512.h')
  simulated = static_library(
    'simulated_avx512',
    'support/avx512_cpu.c',
    '../compiler/analysis/mine/batch.c',
    '../runtime/scan/lanes.c',
    '../runtime/scan/tokens.c',
    '../runtime/scan/tokens_avx512.c',
    '../runtime/test/independent/transit.c',
    c_args: ['-O1', '-Wno-psabi', '-include', meson.current_source_dir() / 'support/simulated_avx512.h'],
    dependencies: support,
    build_by_default: false,
  )
  simulations = []
  foreach name : ['kernel', 'mine', 'text', 'variance']
    simulations += executable(name + '_avx512', unit_tests[name], link_whole: simulated, dependencies: support, build_by_default: false)
  endforeach
  run_target('simulate-avx512', command: ['sh', '-ec', 'for test; do "$test"; done', 'sh', simulations])
endif

if get_option('fuzzers')
  executable('fuzzer', 'fuzz/fuzzer.c', 'fuzz/targets.c', dependencies: support, link_args: '-fsanitize=fuzzer')
endif

programs = [episc, compiler_library, runtime_library, executable('generate', '../examples/paper/generate.c', c_args: source_args)]
hyperscan = dependency('libhs', required: false)
if hyperscan.found()
  foreach name : ['hyperscan', 'hyperscan_lines']
    programs += executable(name, 'bench' / name + '.c', dependencies: hyperscan)
  endforeach
endif

sanitizers = get_option('b_sanitize')
script_environment = {
  'EPISC_BUILD': meson.project_build_root(),
  'CC': ' '.join(cc.cmd_array()),
  'CFLAGS': sanitizers == 'none' ? '' : '-fsanitize=' + sanitizers,
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
}

# Sanitizers run the suite `cli`, and `threads` too. `outside` builds, limits or repeats whole programs.
cli_tests = {
  'cli': [
    'advice',
    'compat',
    'compile',
    'discover',
    'escaping',
    'formats',
    'habits',
    'language',
    'outputs',
    'raw',
    'misread',
    'rules',
    'tasks',
    'live',
    'summary',
    'report',
    'slide',
    'statistics',
    'tables',
    'variants',
    'watch',
  ],
  'threads': ['threads', 'pieces', 'library'],
  'outside': ['python', 'packaging', 'calibration', 'cross', 'docs', 'embedding', 'html', 'limits', 'structure'],
}
foreach suite, names : cli_tests
  foreach name : names
    test(
      name + '_cli',
      python,
      args: files('cli' / name + '_test.py'),
      env: script_environment,
      depends: programs,
      protocol: 'tap',
      suite: suite,
      priority: suite == 'outside' ? 1 : 0,
      timeout: 500,
    )
  endforeach
endforeach

foreach name : ['speed', 'logs', 'tasks', 'accuracy', 'kernels', 'scaling', 'calibration', 'paper']
  benchmark(name, python, args: files('bench' / name + '.py'), env: script_environment, depends: programs, timeout: 0, verbose: true)
endforeach
