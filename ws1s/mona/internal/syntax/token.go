package syntax

type token uint8

const (
	tEnd token = iota
	tName
	tNumber
	tString

	tSemicolon
	tComma
	tColon
	tOpen
	tClose
	tOpenBrace
	tCloseBrace
	tDots
	tArrow
	tNot

	// Only in a program about trees.
	tDot
	tUp
	tOpenBracket
	tCloseBracket

	// The binary operators.
	tIff
	tImplies
	tOr
	tAnd
	tIn
	tNotIn
	tSub
	tEq
	tNotEq
	tLess
	tLessEq
	tGreater
	tGreaterEq
	tUnion
	tInter
	tDiff
	tPlus
	tMinus
	tTimes
	tDivide
	tModulo

	// The keywords that end in an order, which is the token's Sort.
	tVar
	tEx
	tAll
	tLet
	tDefault

	tWS1S
	tM2L
	tAllPos
	tLastPos
	tAssert
	tExecute
	tVerify
	tConst
	tPred
	tMacro
	tInclude
	tWhere
	tTrue
	tFalse
	tEmpty
	tRestrict
	tPrefix
	tImport
	tExport
	tMin
	tMax
	tPconst
	tWS2S
	tM2LTree
	tUniverse
	tTree // any other keyword of the tree logics

	tokenCount
)

// keyword returns the token of a word, which is tName for most.
func keyword(word string) token {
	switch word {
	case "in":
		return tIn
	case "notin":
		return tNotIn
	case "sub":
		return tSub
	case "union":
		return tUnion
	case "inter":
		return tInter
	case "var0", "var1", "var2":
		return tVar
	case "ex0", "ex1", "ex2":
		return tEx
	case "all0", "all1", "all2":
		return tAll
	case "let0", "let1", "let2":
		return tLet
	case "defaultwhere1", "defaultwhere2":
		return tDefault
	case "ws1s":
		return tWS1S
	case "m2l-str":
		return tM2L
	case "allpos":
		return tAllPos
	case "lastpos":
		return tLastPos
	case "assert":
		return tAssert
	case "execute":
		return tExecute
	case "verify":
		return tVerify
	case "const":
		return tConst
	case "pred":
		return tPred
	case "macro":
		return tMacro
	case "include":
		return tInclude
	case "where":
		return tWhere
	case "true":
		return tTrue
	case "false":
		return tFalse
	case "empty":
		return tEmpty
	case "restrict":
		return tRestrict
	case "prefix":
		return tPrefix
	case "import":
		return tImport
	case "export":
		return tExport
	case "min":
		return tMin
	case "max":
		return tMax
	case "pconst":
		return tPconst
	case "ws2s":
		return tWS2S
	case "m2l-tree":
		return tM2LTree
	case "universe":
		return tUniverse
	case "guide", "tree", "type", "root", "succ", "variant", "sometype", "const_tree", "in_state_space", "tree_root":
		return tTree
	}
	return tName
}

// IsNameByte reports whether c may occur in a name.
func IsNameByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || c == '_' || c == '\'' || c == '@' || c == '$'
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsKeyword reports whether word is reserved.
func IsKeyword(word string) bool { return keyword(word) != tName }
