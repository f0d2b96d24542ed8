-- Gives one text to the parser of patterns, of formats or of pack layouts.
local require, choice, text, subject, replacement = ...
local start = choice // 3 - 8

if choice % 3 == 0 then
  local ok, first, last = pcall(string.find, subject, text, start)
  local matches, match = pcall(string.match, subject, text, start)
  if ok and matches and text:find("[%^$*+?.([%%-]") then
    require((first == nil) == (match == nil), "find and match disagree")
    require(not first or (first >= 1 and last >= first - 1 and last <= #subject), "out of range")
  end
  pcall(string.find, subject, text, start, true)
  pcall(function() for _ in subject:gmatch(text, start) do end end)
  pcall(string.gsub, subject, text, replacement)
  pcall(string.gsub, subject, text, { a = "b", [1] = true })
  local copies, copy = pcall(string.gsub, subject, text, "%0")
  require(not copies or copy == subject, "replacing each match with itself changes the subject")
elseif choice % 3 == 1 then
  local integer, float = string.unpack("<jd", subject .. ("\0"):rep(16))
  for _, value in ipairs { subject, integer, float, start, {} } do
    pcall(string.format, text, value, value, replacement, float, integer)
  end
  for _, value in ipairs { subject, integer } do
    require(load("return " .. ("%q"):format(value))() == value, "%q does not read back")
  end
else
  local is_fixed, size = pcall(string.packsize, text)
  local function repack(ok, ...)
    if not ok then return end
    local packs, packed = pcall(string.pack, text, ...)
    require(not (packs and is_fixed) or #packed == size, "pack and packsize disagree")
  end
  repack(pcall(string.unpack, text, subject))
  repack(pcall(string.unpack, text, subject, start))
  repack(true, start, subject, 1 << start, replacement, 0.5, -1)
end
