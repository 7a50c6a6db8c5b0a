package ic3

// FindWord is the search of a skeleton without quantifiers.
var FindWord = findWord
