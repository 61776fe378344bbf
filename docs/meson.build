if installs_library
  install_man('episc.1', 'episc-language.5')
  install_data('episc.bash', rename: 'episc', install_dir: get_option('datadir') / 'bash-completion/completions')
endif
