local launch = require('nanocaml.launch')

---@type vim.lsp.Config
return {
  cmd = launch.spawn,
  filetypes = { 'nanocaml' },
  root_dir = launch.admit,
  capabilities = {
    general = { positionEncodings = { 'utf-8' } },
    experimental = { nanocaml = { drawsResults = true, drawsSemantics = true, reportsCursor = true } },
  },
  before_init = function(params, config)
    config.settings.nanocaml = require('nanocaml.config').options.settings
    params.initializationOptions = config.settings
  end,
  settings = {},
  handlers = {
    ['nanocaml/didRun'] = function(_, params)
      require('nanocaml.buffer').did_run(vim.uri_to_bufnr(params.uri), params.version)
    end,
    ['nanocaml/showView'] = function(_, params)
      require('nanocaml.views').show(vim.uri_to_bufnr(params.uri), params.view, { range = params.range })
    end,
    ['nanocaml/didEvaluate'] = function(_, params)
      require('nanocaml.evaluation').show(vim.uri_to_bufnr(params.uri), params)
    end,
  },
}
