embed = executable('embed', 'embed.c', c_args: source_args, native: true)

embedded = custom_target(
  output: 'embedded.c',
  command: [
    embed,
    '@OUTPUT@',
    runtime_folder,
    [':runtime_header', runtime_headers[0]],
    [':runtime_timed_header', runtime_headers[3], runtime_headers[4], runtime_headers[5]],
    [':runtime_checker', runtime_checker],
    [':runtime_lines', runtime_lines],
    [':runtime_saddlepoint', runtime_saddlepoint],
    [':runtime_core', runtime_core],
    [':runtime_setup', runtime_setup],
    [':runtime_lanes', runtime_lanes],
    [':runtime_no_lanes', runtime_no_lanes],
    [':runtime_timed', runtime_timed],
    [':runtime_stats', runtime_stats],
    [':runtime_main', runtime_main],
    [':runtime_plain_main', runtime_plain_main],
    [':runtime_timed_main', runtime_timed_main],
    [':report_style', files('../compiler/report/report.css')],
    [':report_script', files('../compiler/report/report.js')],
  ],
  # The library is rebuilt whenever one of the runtime's headers changes.
  depends: runtime_library,
)

gen_sources = files(
  'c.c',
  'c_lines.c',
  'c_model.c',
  'c_rules.c',
  'c_tables.c',
  'c_timed.c',
  'c_writer.c',
  'dot.c',
  'show.c',
  'svg.c',
) + [embedded]
