# One small program that checks an SSH server's log: sshd-check --check --follow /var/log/auth.log
project('sshd-check', 'c')

checker = custom_target(
  input: 'sshd.ep',
  output: 'sshd.c',
  command: [find_program('episc'), '@INPUT@', '-o', '@OUTPUT@', '--no-dot'],
)

executable('sshd-check', checker, dependencies: dependency('episc'), install: true)
