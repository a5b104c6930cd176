--- A Neovim that runs as a child process, and the calls to its API.
---
--- A channel from `jobstart` would not do: Neovim closes it when the child draws to its UI.
---@class Child
---@field process vim.SystemObj
---@field replies table<integer, table>
---@field last_id integer
local Child = {}
Child.__index = Child

local REQUEST, RESPONSE = 0, 1
local TIMEOUT_MS = 60000

---@param command string[]
---@param options { cwd: string, env: table<string, string> }
---@return Child
function Child.start(command, options)
  local self = setmetatable({ replies = {}, last_id = 0 }, Child)
  local unpack_next = vim.mpack.Unpacker()
  local function read(_, piece)
    local position = 1
    while piece and position <= #piece do
      local message
      message, position = unpack_next(piece, position)
      if message and message[1] == RESPONSE then
        self.replies[message[2]] = message
      end
    end
  end
  self.process = vim.system(command, { cwd = options.cwd, env = options.env, stdin = true, stdout = read })
  return self
end

--- Calls `meanwhile` now and then, for as long as there is no answer.
---@param method string
---@param arguments any[]
---@param meanwhile? fun()
function Child:call(method, arguments, meanwhile)
  self.last_id = self.last_id + 1
  local id = self.last_id
  self.process:write(vim.mpack.encode({ REQUEST, id, method, arguments }))
  local function has_reply()
    return self.replies[id] ~= nil
  end
  local deadline = vim.uv.now() + TIMEOUT_MS
  while not vim.wait(100, has_reply, 1) do
    assert(vim.uv.now() < deadline and not self.process:is_closing(), 'the editor did not answer ' .. method)
    if meanwhile then
      meanwhile()
    end
  end
  local _, _, failure, result = unpack(self.replies[id])
  self.replies[id] = nil
  if failure ~= vim.NIL then
    error(failure[2], 2)
  end
  return result
end

function Child:stop()
  self.process:write(nil)
  self.process:wait(5000)
end

return Child
