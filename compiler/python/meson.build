if not get_option('wheel')
  subdir_done()
endif

interpreter = import('python').find_installation(pure: false)

interpreter.extension_module(
  '_native',
  files('native/arguments.c', 'native/flags.c', 'native/module.c', 'native/request.c'),
  c_args: source_args,
  dependencies: [compiler_dep, interpreter.dependency(include_type: 'system')],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  subdir: 'episc',
  install: true,
)

interpreter.install_sources(
  files(
    'episc/__init__.py',
    'episc/_call.py',
    'episc/_data.py',
    'episc/_native.pyi',
    'episc/_results.py',
    'episc/_sets.py',
    'episc/_windows.py',
    'episc/dask.py',
    'episc/py.typed',
  ),
  subdir: 'episc',
)
