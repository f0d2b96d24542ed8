-- These work on bytes; only ASCII letters have a case.
print(("MiXed 1\u{c9}"):lower(), ("MiXed 1\u{e9}"):upper(), ("a\0b"):len(), string.len(123))
--> mixed 1É	MIXED 1é	3	3
print(("abc"):reverse(), (""):reverse() == "", ("a\0b"):reverse() == "b\0a", ("a\0b"):upper() == "A\0B")
--> cba	true	true	true
