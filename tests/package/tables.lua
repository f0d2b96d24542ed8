-- The standard libraries are loaded modules, and require keeps using the original tables.
print(require "string" == string, package.loaded._G == _G, package.loaded.package == package, (package.config:gsub("\n", " ")))
--> true	true	true	/ ; ? ! -
print(type(package.path), type(package.cpath), debug.getregistry()._LOADED == package.loaded) --> string	string	true
package.loaded = { string = "ignored" }
print(require "string" == string) --> true
package.path = nil
print(pcall(require, "anything")) --> false	'package.path' must be a string
