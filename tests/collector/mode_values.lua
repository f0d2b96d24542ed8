-- Only a string __mode that holds "k" or "v" makes a table weak.
local function survives(mode)
  local t = setmetatable({}, { __mode = mode })
  ;(function() t[1] = {} end)()
  collectgarbage()
  return t[1] ~= nil
end
print(survives "v", survives "very", survives "k", survives "", survives "V", survives(true))
--> false	false	true	true	true	true
