--- Asking the server things.
local config = require('nanocaml.config')

local M = {}

local CONTENT_MODIFIED = vim.lsp.protocol.ErrorCodes.ContentModified

--- That of the server that was started last.
---@type nanocaml.Connection?
M.connection = nil

---@param bufnr? integer Any buffer, if omitted.
---@return vim.lsp.Client?
function M.client(bufnr)
  return vim.lsp.get_clients({ name = 'nanocaml', bufnr = bufnr })[1]
end

function M.send_settings()
  local client = M.client()
  if client then
    client.settings.nanocaml = config.options.settings
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

--- Asks about a buffer. An answer that an edit has overtaken is dropped.
---@param bufnr integer
---@param method string
---@param params table Without `textDocument`.
---@param on_answer fun(answer: any, context: lsp.HandlerContext)
function M.request(bufnr, method, params, on_answer)
  local client = M.client(bufnr)
  if not client then
    return
  end
  local version = vim.lsp.util.buf_versions[bufnr]
  params = vim.tbl_extend('error', params, { textDocument = { uri = vim.uri_from_bufnr(bufnr) } })
  client:request(method, params, function(failure, answer, context)
    if not M.is_current(bufnr, version) or (failure and failure.code == CONTENT_MODIFIED) then
      return
    elseif failure then
      vim.notify('NanoCaml: ' .. failure.message, vim.log.levels.WARN)
    else
      on_answer(answer, context)
    end
  end, bufnr)
end

--- Asks about a buffer and blocks until the answer comes. This is safe while the text is locked.
---@param bufnr integer
---@param method string
---@param params table Without `textDocument`.
---@param timeout_ms integer
---@return any answer Nil without a server, on a failure, and after the timeout.
function M.request_now(bufnr, method, params, timeout_ms)
  local client = M.client(bufnr)
  if not (client and M.connection) then
    return nil
  end
  params = vim.tbl_extend('error', params, { textDocument = { uri = vim.uri_from_bufnr(bufnr) } })
  -- Through the client, which first sends the changes that it has held back.
  local _, id = client:request(method, params, function() end, bufnr)
  return id and M.connection:await(id, timeout_ms)
end

---@param bufnr integer
---@param version integer
function M.is_current(bufnr, version)
  return M.client(bufnr) ~= nil and vim.lsp.util.buf_versions[bufnr] == version
end

return M
