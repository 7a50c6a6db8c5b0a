package mona_test

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"maps"
	"math"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func files(namesAndTexts ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		fsys[namesAndTexts[i]] = &fstest.MapFile{Data: []byte(namesAndTexts[i+1])}
	}
	return fsys
}

// refusals lists texts, with "▸" where the error must point, and a part of its message.
var refusals = []struct{ text, message string }{
	{`var1 count; ▸cuont = 1;`, `"cuont" is not declared: did you mean "count"?`},
	{`var2 X; var1 y; 1 in ▸x;`, `did you mean "X"?`},
	{`(ex1 n: true) & ▸n = 1;`, `"n" is not declared`},
	{`pred f(var1 x) = ▸f(x);`, `"f" is not declared`},
	{`let1 a = 1, b = ▸a in true;`, `"a" is not declared`},
	{`var1 x; var2 ▸x;`, `"x" is already declared at test.mona:1:6`},
	{`ex1 x, ▸x: true;`, `"x" is already declared`},
	{`m2l-str; var2 ▸$;`, `already declared by the header m2l-str`},
	{`var2 door▸-open;`, `a name cannot hold "-"`},
	{`pred is▸-open = true;`, `a name cannot hold "-"`},
	{`var1 ▸in;`, `"in" is a keyword`},
	{`var1 ▸3;`, `expected a name, found "3"`},

	{`var1 x; var2 S; ▸S in S;`, `the left side of "in" needs a number, but "S" is a set (var2)`},
	{`var1 x; var2 S; x = ▸S;`, `the right side of "=" needs a number`},
	{`var1 x; true & ▸x + 1;`, `"&" needs a formula, but this is a number`},
	{`var1 x; ▸x;`, `needs a formula, but "x" is a number (var1)`},
	{`var0 a, b; a ▸= b;`, `for formulas there is "<=>"`},
	{`var0 a; ▸a + 1 = 2;`, `"+" needs a number or a set`},
	{`var1 x; allpos ▸x;`, `allpos needs a set`},
	{`const c = 1; lastpos ▸c;`, `"c" is not a variable`},
	{`pred f(var1 x, var2 S) = true; f(1, ▸2);`, `argument 2 of "f" needs a set`},
	{`pred f(var1 x, var2 S) = true; ▸f({});`, `"f" takes 2 arguments, but is given 1`},
	{`pred f(var1 x) = true; ▸f;`, `"f" takes 1 argument, but is given 0`},
	{`var0 b; ▸b(1);`, `"b" is not a predicate or macro`},
	{`pred f(▸x) = true;`, `"var0", "var1" or "var2" before the first parameter`},
	{`pred f(var0 b ▸where b) = true;`, `a var0 parameter cannot have a "where"`},

	{"var1 x▸\nx = 1;", `";" or an operator is missing before "x"`},
	{"var1 x; x = 1▸\n# the end\n", `";" is missing at the end of the file`},
	{`(true & (false)▸;`, `expected ")" for the "(" at test.mona:1:1, found ";"`},
	{`true▸);`, `this ")" closes no "("`},
	{`true &▸`, `found the end of the file`},
	{`ex1 x ▸x = 1;`, `expected ":"`},
	{`true;▸;`, `expected a formula or a term, found ";"`},
	{"true;\n▸/* open\nfalse;", `this comment is never closed`},
	{`/* /* */ ▸*/ true;`, `comments do not nest`},
	{"include ▸\"a\n\";", `this string is not closed`},
	{`{} = {1, ▸...};`, `"..." must stand between two numbers`},

	{`var1 x, y; x + ▸y = 3;`, `WS1S cannot add or subtract two variables, and "y" is not a constant: use a constant offset, or encode`},
	{`var1 x, y; x = 2 + ▸y;`, `write "y + 2"`},
	{`var2 A, B; A + ▸B = A;`, `write "union"`},
	{`var2 A, B; A - ▸B = A;`, `write "\"`},
	{`var1 x; ▸x * 2 = 4;`, `can multiply and divide only constants`},
	{`var1 x; 2 * ▸x = 4;`, `a constant is needed here, and "x" is not one`},
	{`var1 x; x ▸% 2 = 0;`, `"%" can only follow an offset`},
	{`var1 x; x = ▸3 - 5;`, `this constant is -2`},
	{`var1 x; x = ▸-1;`, `only the natural numbers`},
	{`{} = ▸pconst(0 - 1);`, `the argument of pconst is negative`},
	{`1 = 1 ▸/ 0;`, `division by zero`},
	{`1 = ▸4611686018427387905;`, `this number is beyond the limit of`},
	{`1 = ▸99999999999999999999;`, `this number is beyond the limit of`},

	{`▸Var1 x;`, `keywords are in lower case: write "var1"`},
	{`▸M2L-STR; true;`, `write "m2l-str"`},
	{`1 ▸IN {1};`, `write "in"`},
	{`true ▸and false;`, `write "&"`},
	{`true ▸OR false;`, `write "|"`},
	{`▸exists x: true;`, `write "ex0", "ex1" or "ex2"`},
	{`▸var x;`, `write "var0", "var1" or "var2"`},
	{`▸forall x: true;`, `write "all0", "all1" or "all2"`},
	{`true ▸&& false;`, `"&&" is not MONA's syntax: write "&"`},
	{`▸!true;`, `write "~"`},
	{`1 ▸!= 2;`, `write "~="`},
	{`true ▸<-> false;`, `write "<=>"`},
	{`true ▸-> false;`, `write "=>"`},
	{`/* é */ ▸∀x: true;`, `"∀" is not MONA's syntax: write "all0"`},
	{`true; ▸// note`, `write "#" to start a comment`},
	{`var1 ▸é;`, `U+00E9`},
	{`0 in Caf▸é;`, `names may hold only ASCII`},
	{"0 in Cafe▸\u0301;", `names may hold only ASCII`},
	{"0 in Caf▸\xe9;", `unexpected byte 0xE9`},
	{"true; ▸\x1b[2J", `a colour code of a terminal`},
	{"true; ▸\x00", `unexpected byte 0x00`},
	{`true ▸? false;`, `unexpected character "?"`},

	{`▸`, `the program is empty`},
	{"ws1s;▸ # nothing\n", `the program is empty`},
	{`true; ▸ws1s;`, `must come first`},
	{`var1 x; x▸.0 = x;`, `belongs to the tree logics: start the program with "ws2s;"`},
	{`var1 x; x = ▸root;`, `belongs to the tree logics`},
	{`m2l-str; var1 n; ▸lastpos n;`, `only one of allpos, lastpos and the header m2l-str`},
	{`m2l-str; ▸defaultwhere1(p) = true;`, `already declared by the header`},
	{`pred f = true; ▸defaultwhere1(p) = true;`, `must come before all predicates`},
	{`var2 X where ▸prefix(X = {}); true;`, `not supported in a "where"`},

	{`include ▸"absent.inc";`, `cannot include "absent.inc": file does not exist`},
	{`include ▸"../outside.inc";`, `cannot include "../outside.inc"`},
	{`include ▸"./test.mona";`, `the includes form a cycle: test.mona includes test.mona`},
	{`▸import("absent.dfa");`, `cannot import "absent.dfa": file does not exist`},
	{`▸import("cut.dfa");`, `the file is damaged: line 5: the file ends too early`},
	{`var2 S; ▸import("zero.dfa");`, `the variable "A" of the automaton "zero.dfa" is not mapped`},
	{`var2 S; ▸import("zero.dfa", B -> S);`, `has no variable "B"`},
	{`var2 S; ▸import("zero.dfa", A -> S, A -> S);`, `is mapped twice`},
	{`macro m(var2 S) = ▸import("begins.dfa", a -> S); m({1});`, `"S" must stand for a variable`},
	{`var1 x; ▸import("zero.dfa", A -> x);`, `is a var2, but "x" is a var1`},
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	fsys := files("zero.dfa", hasZero, "cut.dfa", hasZero[:strings.Index(hasZero, "initial")])
	maps.Copy(fsys, exportedLibrary(t))
	for _, c := range refusals {
		before, after, _ := strings.Cut(c.text, "▸")
		line, column := 1+strings.Count(before, "\n"), 1+len([]rune(before[strings.LastIndex(before, "\n")+1:]))
		_, err := mona.Parse(t.Context(), "test.mona", []byte(before+after), mona.WithFS(fsys))
		var e *mona.Error
		if !errors.As(err, &e) || e.File != "test.mona" || e.Line != line || e.Column != column || !strings.Contains(e.Message, c.message) {
			t.Errorf("%s\ngot %v\nwant %d:%d: %s", c.text, err, line, column, c.message)
		} else if strings.Contains(e.Error(), "\x1b") || !strings.HasSuffix(e.Excerpt, "\n"+strings.Repeat(" ", column-1)+"^") {
			t.Errorf("%s\nthe excerpt is\n%q", c.text, e.Excerpt)
		}
	}
}

func TestHintsHaveTheRightSort(t *testing.T) {
	t.Parallel()
	for text, hint := range map[string]string{
		"var2 X; var1 y; y in Y;":                         "",
		"var2 X; var1 y; Y sub X;":                        "",
		"var2 X; var1 y; x in X;":                         "",
		"var2 X; var1 y; X = Y;":                          "",
		"var2 X; var1 y; y = min Y;":                      "",
		"var1 y; pred f(var2 S) = true; f(Y);":            "",
		"var1 y; true & Y = 1;":                           "y",
		"var1 y; Y < 1;":                                  "y",
		"var2 Items; var1 item; 0 in Item;":               "Items",
		"var2 Items; var1 item; Items = {} | Item in {};": "item",
	} {
		_, err := mona.Parse(t.Context(), "a", []byte(text))
		var e *mona.Error
		if !errors.As(err, &e) {
			t.Fatalf("%s: got %v", text, err)
		}
		_, got, _ := strings.Cut(e.Message, "did you mean ")
		if strings.Trim(got, `"?`) != hint {
			t.Errorf("%s: got %s; want the hint %q", text, e.Message, hint)
		}
	}
}

func TestLargeConstants(t *testing.T) {
	t.Parallel()
	if math.MaxInt == math.MaxInt32 {
		t.Skip("an int holds no such constant")
	}
	const largest = "4611686018427387904"
	for text, want := range map[string]int64{
		largest: 1 << 62, "2147483648 * 2147483648": 1 << 62, "0 - " + largest + " + " + largest + " + 2147483648": 1 << 31, largest + " / 4 - 1": 1<<60 - 1,
	} {
		p := parse(t, "var1 x; x = "+text+";")
		r, err := p.Decide(t.Context(), ws1s.WithStepLimit(10_000))
		if got := int64(r.Example.Nat(p.Nat("x"))); got != want || r.Verdict != ws1s.Satisfiable || len(p.Warnings) != 1 {
			t.Errorf("%s: got %d, %v, %v, and the warnings %v", text, got, r.Verdict, err, p.Warnings)
		}
	}
	if p := parse(t, "2147483647 = 65535 * 32768;"); len(p.Warnings) > 0 {
		t.Errorf("MONA reads these constants, but got %v", p.Warnings)
	}
	for _, text := range []string{
		largest + " + 1", largest + " + " + largest, "-" + largest + " - " + largest, largest + " - (-" + largest + ")",
		"4294967296 * 4294967296", "2147483648 * 2147483649", "-3 * " + largest,
	} {
		_, err := mona.Parse(t.Context(), "a", []byte("const c = "+text+";"))
		if err == nil || !strings.Contains(err.Error(), "the result is beyond the limit of "+largest) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestSetTooLargeToList(t *testing.T) {
	t.Parallel()
	p := parse(t, "var2 S, Unused; {5, ..., 2000000000} sub S;")
	r, err := p.Decide(t.Context(), ws1s.WithMemoryLimit(16<<20))
	if s := p.Set("S"); r.Verdict != ws1s.Satisfiable || !r.Example.Contains(s, 2000000000) || r.Example.Len(s) < 2000000000-4 {
		t.Errorf("got %v, %v, %v", r.Verdict, r.Example, err)
	}
}

func TestExcerptOfLongLine(t *testing.T) {
	t.Parallel()
	side := strings.Repeat("true & ", 1000)
	_, err := mona.Parse(t.Context(), "long.mona", []byte(side+"\toops & "+side))
	lines := strings.Split(err.Error(), "\n")
	if len(lines) != 3 || len(lines[1]) > 130 || !strings.HasPrefix(lines[1][len(lines[2])-1:], "oops") || !strings.Contains(lines[0], ":1:7002:") {
		t.Errorf("got\n%v", err)
	}
}

func TestIncludes(t *testing.T) {
	t.Parallel()
	fsys := files(
		"a/main.mona", `include "lib/one.inc"; include "../empty.inc"; one(x);`,
		"a/lib/one.inc", "\uFEFFinclude \"../../vars.inc\";\r\npred one(var1 n) = n = 1;",
		"vars.inc", "var1 x;",
		"empty.inc", "",
		"cycle.mona", `include "a/back.inc";`,
		"a/back.inc", "\n  include \"../cycle.mona\";",
		"missing.mona", `include "nowhere";`)
	p, err := mona.Load(t.Context(), fsys, "a/main.mona")
	if err != nil || p.Formula.String() != "one(x)" {
		t.Errorf("got %v, %v", p, err)
	}
	_, err = mona.Load(t.Context(), fsys, "cycle.mona")
	if want := "a/back.inc:2:11: the includes form a cycle: cycle.mona includes a/back.inc includes cycle.mona\n"; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	for _, name := range []string{"missing.mona", "absent.mona"} {
		if _, err := mona.Load(t.Context(), fsys, name); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), name+":") {
			t.Errorf("%s: got %v, want ErrNotExist", name, err)
		}
	}
	if _, err := mona.Load(t.Context(), fsys, "a"); err == nil {
		t.Error("a folder was read")
	}
	if _, err := mona.Parse(t.Context(), "x", []byte(`include "doc.go";`)); err == nil || !strings.Contains(err.Error(), "no file system") {
		t.Errorf("without a file system: got %v", err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	const clean = "# NOTE\nvar1 x;\nvar2 S; /* NOTE\n*/\nx + 1 in S # NOTE\n& x = 2;\n"
	replace := func(old, new string) func(string) string {
		return func(text string) string { return strings.ReplaceAll(text, old, new) }
	}
	wide := func(order binary.AppendByteOrder, mark string) func(string) string {
		return func(text string) string {
			var data []byte
			for _, unit := range utf16.Encode([]rune(mark + strings.ReplaceAll(text, "NOTE", "😀 注"))) {
				data = order.AppendUint16(data, unit)
			}
			return string(data)
		}
	}
	for name, save := range map[string]func(string) string{
		"byte-order mark":    func(text string) string { return "\uFEFF" + text },
		"UTF-16LE":           wide(binary.LittleEndian, "\uFEFF"),
		"UTF-16BE":           wide(binary.BigEndian, "\uFEFF"),
		"unmarked UTF-16LE":  wide(binary.LittleEndian, ""),
		"unmarked UTF-16BE":  wide(binary.BigEndian, ""),
		"CRLF":               replace("\n", "\r\n"),
		"CR":                 replace("\n", "\r"),
		"no final newline":   strings.TrimSpace,
		"DOS end of file":    func(text string) string { return text + "\x1a" },
		"tabs":               replace(" ", "\t"),
		"no-break spaces":    replace(" ", "\u00A0"),
		"Latin-1 no-break":   replace(" ", "\xA0"),
		"Latin-1 comments":   replace("NOTE", "caf\xe9 \x85 \xff"),
		"Cyrillic comments":  replace("NOTE", "заметка ∀"),
		"very long comments": replace("NOTE", strings.Repeat("*", 1<<17-1)),
	} {
		if got, want := parse(t, save(clean)).Formula.String(), parse(t, clean).Formula.String(); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
		_, err := mona.Parse(t.Context(), "a", []byte(save(strings.Replace(clean, "x = 2", "y = 2", 1))))
		if want := "a:6:3: \"y\" is not declared\n& y = 2;\n  ^"; err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}
