--- Asks for a derivation, the steps, a comparison or the environment, and opens it in the split.
local positions = require('nanocaml.positions')
local server = require('nanocaml.server')
local split = require('nanocaml.split')

local M = {}

local namespace = vim.api.nvim_create_namespace('nanocaml.views')

---@alias nanocaml.View 'derive'|'step'|'compare'|'environment'

--- What a view knows of the code that it shows.
---@class nanocaml.Source
---@field point fun(range?: lsp.Range) Highlights that code, and nothing else.
---@field jump fun(range?: lsp.Range)
---@field ask fun(options: table, on_answer: fun(answer: table)) Asks the same question with more options.

---@param bufnr integer
---@param view nanocaml.View
---@param question table
---@return nanocaml.Source
local function source_of(bufnr, view, question)
  local version, source = vim.lsp.util.buf_versions[bufnr], {}
  function source.point(range)
    if vim.api.nvim_buf_is_valid(bufnr) then
      vim.api.nvim_buf_clear_namespace(bufnr, namespace, 0, -1)
    end
    if range and server.is_current(bufnr, version) then
      positions.mark(bufnr, namespace, range, { hl_group = 'NanoCamlPointer' })
    end
  end
  function source.jump(range)
    if range and server.is_current(bufnr, version) then
      positions.jump(bufnr, range.start)
    end
  end
  function source.ask(options, on_answer)
    if not server.is_current(bufnr, version) then
      vim.notify('NanoCaml: The code has changed since this view was opened.', vim.log.levels.WARN)
      return
    end
    server.request(bufnr, 'nanocaml/' .. view, vim.tbl_extend('force', question, options), function(answer)
      if answer then
        on_answer(answer)
      else
        vim.notify('NanoCaml: There is no code here.', vim.log.levels.WARN)
      end
    end)
  end
  return source
end

---@param bufnr integer
---@param view nanocaml.View
---@param question { range: lsp.Range, phrase?: boolean }
function M.show(bufnr, view, question)
  local source = source_of(bufnr, view, question)
  source.ask({}, function(answer)
    if view == 'derive' then
      require('nanocaml.derivation').open(answer, source)
    elseif view == 'step' then
      require('nanocaml.stepper').open(answer, source)
    else
      local lines = vim.split(answer.text, '\n', { trimempty = true })
      split.open(view, vim.tbl_map(function(line)
        return { { line, vim.startswith(line, '≠') and 'NanoCamlDiffers' or nil } }
      end, lines))
    end
    vim.api.nvim_create_autocmd('BufLeave', {
      buffer = 0,
      callback = function()
        source.point(nil)
      end,
    })
    if answer.reached == false then
      vim.notify('NanoCaml: The program never came here, so local variables have no values.')
    end
  end)
end

return M
