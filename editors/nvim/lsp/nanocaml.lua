local server = require('nanocaml.server')

---@type vim.lsp.Config
return {
  cmd = server.spawn,
  filetypes = { 'nanocaml' },
  root_dir = server.admit,
  on_exit = server.report_exit,
  capabilities = {
    general = { positionEncodings = { 'utf-8' } },
    experimental = { nanocaml = { drawsResults = true, drawsSemantics = true } },
  },
  before_init = function(params, config)
    config.settings.nanocaml = require('nanocaml.config').options.settings
    params.initializationOptions = config.settings
  end,
  settings = {},
  handlers = {
    ['nanocaml/didRun'] = function(_, params)
      require('nanocaml.buffer').did_run(vim.uri_to_bufnr(params.uri))
    end,
    ['nanocaml/showView'] = function(_, params)
      require('nanocaml.views').show(vim.uri_to_bufnr(params.uri), params.view, { range = params.range })
    end,
    ['nanocaml/didEvaluate'] = function(_, params)
      require('nanocaml.evaluation').show(vim.uri_to_bufnr(params.uri), params)
    end,
  },
}
