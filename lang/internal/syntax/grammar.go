package syntax

import "github.com/alecthomas/participle/v2/lexer"

// The grammar of one entry, for participle. Braces is a whole { ... }, whose
// entries are parsed in their turn. Operators get their precedence afterwards.

// entryRules is never parsed. It lets all the rules be built at once.
type entryRules struct {
	Declaration *declarationRule `parser:"@@"`
	Statement   *statementRule   `parser:"| @@"`
	Pair        *pairRule        `parser:"| @@"`
}

type declarationRule struct {
	Param    *bindingRule  `parser:"'param' @@"`
	Let      *bindingRule  `parser:"| 'let' @@"`
	Import   *importRule   `parser:"| 'import' @@"`
	Expect   *exprRule     `parser:"| 'expect' @@"`
	Func     *funcRule     `parser:"| 'func' @@"`
	If       *ifRule       `parser:"| 'if' @@"`
	For      *forRule      `parser:"| 'for' @@"`
	Activity *activityRule `parser:"| @@"`
	Kind     *kindRule     `parser:"| @@"`
}

type statementRule struct {
	Let    *bindingRule `parser:"'let' @@"`
	If     *ifRule      `parser:"| 'if' @@"`
	For    *forRule     `parser:"| 'for' @@"`
	While  *guardRule   `parser:"| 'while' @@"`
	Every  *guardRule   `parser:"| 'every' @@"`
	Jump   string       `parser:"| @('break' | 'continue')"`
	Return *returnRule  `parser:"| @@"`
	Simple *simpleRule  `parser:"| @@"`
}

type bindingRule struct {
	Name  lexer.Token `parser:"@Name '='"`
	Value exprRule    `parser:"@@"`
}

type importRule struct {
	Path exprRule     `parser:"@@"`
	Body *lexer.Token `parser:"@Braces?"`
}

type funcRule struct {
	Name   lexer.Token `parser:"@Name '('"`
	Params []nameRule  `parser:"(@@ (',' @@)*)? ')'"`
	Body   lexer.Token `parser:"@Braces"`
}

type nameRule struct {
	Name lexer.Token `parser:"@Name"`
}

type guardRule struct {
	Head exprRule    `parser:"@@"`
	Body lexer.Token `parser:"@Braces"`
}

type ifRule struct {
	Branches []guardRule  `parser:"@@ ((?= 'else' 'if') 'else' 'if' @@)*"`
	Else     *lexer.Token `parser:"('else' @Braces)?"`
}

type forRule struct {
	First  nameRule  `parser:"@@"`
	Second *nameRule `parser:"(',' @@)? 'in'"`
	Loop   guardRule `parser:"@@"`
}

type returnRule struct {
	Word  string    `parser:"@'return'"`
	Value *exprRule `parser:"@@?"`
}

type simpleRule struct {
	Target   exprRule  `parser:"@@"`
	Operator string    `parser:"(@('=' | '+=' | '-=' | '*=' | '/=' | '%=')"`
	Value    *exprRule `parser:"@@)?"`
}

type activityRule struct {
	Word string      `parser:"@('activity' | 'service')"`
	Head *exprRule   `parser:"((?! Braces | 'on') @@)?"`
	On   *exprRule   `parser:"('on' @@)?"`
	Body lexer.Token `parser:"@Braces"`
}

type kindRule struct {
	Kind  lexer.Token  `parser:"@Name"`
	Heads []exprRule   `parser:"((?! Braces) @@ (',' @@)*)?"`
	From  *exprRule    `parser:"(':' @@)?"`
	To    *exprRule    `parser:"('--' @@)?"`
	Body  *lexer.Token `parser:"@Braces?"`
}

type pairRule struct {
	Key   exprRule `parser:"@@ ':'"`
	Value exprRule `parser:"@@"`
}

type argumentRule struct {
	Name  *lexer.Token `parser:"((?= (Name | Keyword) '=') @(Name | Keyword) '=')?"`
	Value exprRule     `parser:"@@"`
}

type exprRule struct {
	First operandRule `parser:"@@"`
	Rest  []restRule  `parser:"@@*"`
}

type restRule struct {
	Operator string      `parser:"@('||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '..' | '+' | '-' | '*' | '/' | '%')"`
	Operand  operandRule `parser:"@@"`
}

type operandRule struct {
	Signs    []signRule   `parser:"@@*"`
	Atom     *lexer.Token `parser:"( @(Number | Name | String | Braces | 'true' | 'false' | 'nil')"`
	Group    *groupRule   `parser:"| @@"`
	List     *listRule    `parser:"| @@"`
	Spawn    *spawnRule   `parser:"| @@ )"`
	Suffixes []suffixRule `parser:"@@*"`
}

type signRule struct {
	Sign lexer.Token `parser:"@('-' | '+' | '!')"`
}

type groupRule struct {
	Open  lexer.Token `parser:"@'('"`
	Inner exprRule    `parser:"@@"`
	Close lexer.Token `parser:"@')'"`
}

type listRule struct {
	Open  lexer.Token `parser:"@'['"`
	Items []exprRule  `parser:"(@@ (',' @@)*)?"`
	Close lexer.Token `parser:"@']'"`
}

type spawnRule struct {
	Word lexer.Token `parser:"@'spawn'"`
	On   *exprRule   `parser:"('on' @@)?"`
	Body lexer.Token `parser:"@Braces"`
}

type suffixRule struct {
	Call  *callRule    `parser:"'(' @@"`
	Index *indexRule   `parser:"| '[' @@"`
	Field *lexer.Token `parser:"| '.' @(Name | Keyword)"`
}

type callRule struct {
	Arguments []argumentRule `parser:"(@@ (',' @@)*)?"`
	Close     lexer.Token    `parser:"@')'"`
}

type indexRule struct {
	Each  *lexer.Token `parser:"((?= Name 'in') @Name 'in')?"`
	Index exprRule     `parser:"@@"`
	Close lexer.Token  `parser:"@']'"`
}
