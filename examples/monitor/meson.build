# Embeds a scanner in a program of your own.
project('login-monitor', 'c')

episc_dep = dependency('episc')
episc = find_program('episc')

logins = custom_target(
  input: 'logins.ep',
  output: ['logins.c', 'logins.h'],
  command: [
    [episc, '@INPUT@', '-o', '@OUTPUT0@', '--header', '@OUTPUT1@'],
    ['--prefix', 'logins', '--no-main', '--no-dot'],
  ],
)

executable('monitor', 'monitor.c', logins, dependencies: episc_dep)
