package induction

// FindWord is the search of a skeleton without quantifiers.
var FindWord = findWord
