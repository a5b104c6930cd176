--- The protocol's framing: each message follows a header that gives its length.
local M = {}

---@param body string
---@return string
function M.frame(body)
  return ('Content-Length: %d\r\n\r\n%s'):format(#body, body)
end

--- Returns a function that takes the stream piece by piece, and calls `on_body` for each whole message.
---@param on_body fun(body: string)
---@return fun(piece: string)
function M.reader(on_body)
  local pieces = {}
  -- A long message comes in many pieces, which are joined only once.
  local missing = 0
  return function(piece)
    table.insert(pieces, piece)
    missing = missing - #piece
    if missing > 0 then
      return
    end
    local text = table.concat(pieces)
    local start = 1
    while true do
      local length, body = text:match('Content%-Length: (%d+).-\r\n\r\n()', start)
      if not length then
        break
      end
      local past = body + tonumber(length)
      missing = past - 1 - #text
      if missing > 0 then
        break
      end
      on_body(text:sub(body, past - 1))
      start = past
    end
    pieces = { text:sub(start) }
  end
end

return M
