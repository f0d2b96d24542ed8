//! The kinds of token, and the patterns that recognise them.
//!
//! The generated automaton matches keywords, symbols and names whole. Of literals and comments it
//! matches only the opening, since their ends depend on the level or on a count of `=` signs.

use logos::Logos;

macro_rules! token_kinds {
    (keywords: $($keyword:ident $word:tt)*; symbols: $($symbol:ident $text:tt)*) => {
        /// What a token is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TokenKind {
            $(#[doc = concat!("`", $word, "`")] $keyword,)*
            $(#[doc = concat!("`", $text, "`")] $symbol,)*
            /// An identifier that is not a keyword.
            Name,
            /// An integer or float numeral.
            Number,
            /// A string in quotes or long brackets.
            String,
            /// A byte that starts no token. [`tokens`](crate::tokens) keeps non-ASCII runs whole.
            Unknown,
            /// A short or long comment. Only [`tokens`](crate::tokens) yields it.
            Comment,
            /// Blanks and line ends. Only [`tokens`](crate::tokens) yields it.
            Whitespace,
            /// The end of the source. Only [`Lexer`](crate::Lexer) yields it.
            Eof,
        }

        impl TokenKind {
            /// Lua's reserved words, in alphabetical order.
            pub const KEYWORDS: &[&str] = &[$($word,)*];

            /// The spelling of a keyword or a symbol.
            pub const fn text(self) -> Option<&'static str> {
                match self {
                    $(TokenKind::$keyword => Some($word),)*
                    $(TokenKind::$symbol => Some($text),)*
                    _ => None,
                }
            }

            /// Whether this is a reserved word.
            pub const fn is_keyword(self) -> bool {
                matches!(self, $(TokenKind::$keyword)|*)
            }
        }

        #[derive(Logos, Clone, Copy)]
        #[logos(utf8 = false)]
        #[logos(skip r"[ \t\x0b\x0c]+")]
        pub(crate) enum Lexeme {
            $(#[token($word, |_| TokenKind::$keyword)])*
            $(#[token($text, |_| TokenKind::$symbol)])*
            #[regex("[A-Za-z_][A-Za-z0-9_]*", |_| TokenKind::Name)]
            Whole(TokenKind),
            #[regex("\n\r?|\r\n?")]
            LineEnd,
            #[regex(r"\.?[0-9]")]
            NumeralStart,
            #[regex("[\"']")]
            Quote,
            #[regex(r"\[[=\[]")]
            LongBracketStart,
            #[token("--")]
            CommentStart,
        }
    };
}

token_kinds! {
    keywords:
        And "and" Break "break" Do "do" Else "else" ElseIf "elseif" End "end" False "false"
        For "for" Function "function" Goto "goto" If "if" In "in" Local "local" Nil "nil" Not "not"
        Or "or" Repeat "repeat" Return "return" Then "then" True "true" Until "until" While "while";
    symbols:
        Plus "+" Minus "-" Star "*" Slash "/" DoubleSlash "//" Percent "%" Caret "^" Hash "#"
        Ampersand "&" Tilde "~" Pipe "|" ShiftLeft "<<" ShiftRight ">>"
        Equal "==" NotEqual "~=" Less "<" LessEqual "<=" Greater ">" GreaterEqual ">=" Assign "="
        LeftParen "(" RightParen ")" LeftBrace "{" RightBrace "}" LeftBracket "[" RightBracket "]"
        DoubleColon "::" Semicolon ";" Colon ":" Comma "," Dot "." Concat ".." Ellipsis "..."
}
