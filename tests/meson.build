generate = executable('generate', '../examples/paper/generate.c', c_args: source_args)
hyperscan = dependency('libhs', required: false)
if hyperscan.found()
  executable('hyperscan', 'bench/hyperscan.c', dependencies: hyperscan)
endif
