--- JSON-RPC with the server's process.
---
--- This stands in for `vim.lsp.rpc`, which hands over an answer only through `vim.schedule`. To wait
--- for one in 'indentexpr' would run every plugin's scheduled work while the text is locked, and
--- whatever opens a window or edits a buffer would fail. It also keeps standard error to itself.
local frames = require('nanocaml.frames')

local M = {}

local ErrorCodes = vim.lsp.protocol.ErrorCodes

local MAX_STDERR_BYTES = 2000

---@class nanocaml.Request
---@field on_answer fun(failure?: lsp.ResponseError, answer: any, id: integer)
---@field on_reply? fun(id: integer) Is also called for a request that was cancelled.
---@field reply? { result: any, error?: lsp.ResponseError }

---@class nanocaml.Connection
---@field stderr string The end of what the process wrote there.
---@field has_answered boolean
---@field private process vim.SystemObj
---@field private dispatchers vim.lsp.rpc.Dispatchers
---@field private requests table<integer, nanocaml.Request> Those without a reply.
---@field private last_id integer
---@field private overdue? integer The last request that was waited for in vain.
local Connection = {}
Connection.__index = Connection

--- Raises an error if the process cannot be started.
---@param command string[]
---@param dispatchers vim.lsp.rpc.Dispatchers
---@return nanocaml.Connection
function M.open(command, dispatchers)
  local self = { dispatchers = dispatchers, requests = {}, last_id = 0, stderr = '', has_answered = false }
  setmetatable(self, Connection)
  local read = frames.reader(function(body)
    self:receive(body)
  end)
  self.process = vim.system(command, {
    stdin = true,
    stdout = function(_, piece)
      read(piece or '')
    end,
    stderr = function(_, piece)
      if piece then
        vim.lsp.log.error('rpc', command[1], 'stderr', piece)
        self.stderr = (self.stderr .. piece):sub(-MAX_STDERR_BYTES)
      end
    end,
    -- The terminal's signals are meant for Neovim. On Windows, this would open a console.
    detach = vim.fn.has('win32') == 0,
  }, function(outcome)
    dispatchers.on_exit(outcome.code, outcome.signal)
  end)
  return self
end

---@return boolean
function Connection:is_closing()
  return self.process:is_closing()
end

function Connection:terminate()
  self.process:kill('sigterm')
end

---@param message table
---@return boolean is_sent
function Connection:send(message)
  if self:is_closing() then
    return false
  end
  message.jsonrpc = '2.0'
  vim.lsp.log.debug('rpc.send', message)
  self.process:write(frames.frame(vim.json.encode(message)))
  return true
end

---@param method string
---@param params? table
---@param request nanocaml.Request
---@return boolean is_sent
---@return integer? id
function Connection:request(method, params, request)
  self.last_id = self.last_id + 1
  if not self:send({ id = self.last_id, method = method, params = params }) then
    return false
  end
  self.requests[self.last_id] = request
  return true, self.last_id
end

--- Blocks until a request is answered, and lets nothing scheduled run meanwhile. A server that hangs
--- costs one timeout: nobody waits for it again until it has caught up.
---@param id integer
---@param timeout_ms integer
---@return any answer Nil if there is none in time.
function Connection:await(id, timeout_ms)
  local request = self.requests[id]
  if not request or self.requests[self.overdue] then
    return nil
  end
  local fast_only = true
  vim.wait(timeout_ms, function()
    return request.reply ~= nil or self:is_closing()
  end, 1, fast_only)
  if not request.reply then
    self.overdue = id
    return nil
  end
  return request.reply.result
end

---@private
---@param body string
function Connection:receive(body)
  -- A null field is nil at any depth, in every version of Neovim. Its own decoding gives `vim.NIL` from 0.12 on.
  local is_json, message = pcall(vim.json.decode, body, { luanil = { object = true } })
  if not is_json or type(message) ~= 'table' then
    vim.schedule_wrap(self.dispatchers.on_error)(vim.lsp.rpc.client_errors.INVALID_SERVER_JSON, message)
    return
  end
  vim.lsp.log.debug('rpc.receive', message)
  if not message.method then
    self:deliver(message)
  elseif message.id then
    -- A handler that asks the user yields.
    vim.schedule(coroutine.wrap(function()
      self:answer(message)
    end))
  else
    vim.schedule_wrap(self.dispatchers.notification)(message.method, message.params)
  end
end

---@private
---@param reply { id?: integer, result: any, error?: lsp.ResponseError }
function Connection:deliver(reply)
  local request = self.requests[reply.id]
  if not request then
    return
  end
  self.requests[reply.id] = nil
  self.has_answered = true
  request.reply = reply
  vim.schedule(function()
    if request.on_reply then
      request.on_reply(reply.id)
    end
    if not (reply.error and reply.error.code == ErrorCodes.RequestCancelled) then
      request.on_answer(reply.error, reply.result, reply.id)
    end
  end)
end

---@private
---@param request { id: integer|string, method: string, params: table }
function Connection:answer(request)
  local has_run, result, failure = pcall(self.dispatchers.server_request, request.method, request.params)
  if not has_run then
    vim.lsp.log.error(request.method, result)
    failure = { code = ErrorCodes.InternalError, message = tostring(result) }
  end
  if failure then
    self:send({ id = request.id, error = failure })
  else
    self:send({ id = request.id, result = result == nil and vim.NIL or result })
  end
end

return M
