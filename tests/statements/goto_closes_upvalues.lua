-- Jumping out of a local's scope ends that instance of it.
local getters, i = {}, 1
::top::
do
  local copy = i * 10
  getters[i] = function() copy = copy + 1; return copy end
  i = i + 1
  if i <= 2 then goto top end
  goto out
end
::out::
local reused = "other"
print(getters[1](), getters[2](), getters[1](), reused) --> 11	21	12	other
