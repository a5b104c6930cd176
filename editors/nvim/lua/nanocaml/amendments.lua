--- Changes to answers on their way in. Neovim and other plugins ask the server on their own too.
local M = {}

local CONTENT_MODIFIED = vim.lsp.protocol.ErrorCodes.ContentModified

--- Returns the callback to use in place of `on_answer`.
---@param method string
---@param params? table
---@param on_answer fun(failure?: lsp.ResponseError, answer: any, id: integer)
---@return fun(failure?: lsp.ResponseError, answer: any, id: integer)
function M.around(method, params, on_answer)
  return function(failure, answer, id)
    -- Neovim would show the user that a key has overtaken these.
    local is_overtaken = failure ~= nil and failure.code == CONTENT_MODIFIED
    if is_overtaken and method == 'textDocument/completion' then
      on_answer(nil, { isIncomplete = true, items = {} }, id)
      return
    elseif is_overtaken and method == 'textDocument/signatureHelp' then
      return
    elseif type(answer) ~= 'table' then
      on_answer(failure, answer, id)
      return
    end

    if method == 'initialize' then
      require('nanocaml.indent').take_over(answer.capabilities)
    elseif method == 'textDocument/hover' then
      require('nanocaml.hover').shorten_links(answer, params)
    end
    on_answer(nil, answer, id)
    if method == 'textDocument/codeLens' then
      require('nanocaml.lenses').hide_duplicates(vim.uri_to_bufnr(params.textDocument.uri))
    end
  end
end

return M
