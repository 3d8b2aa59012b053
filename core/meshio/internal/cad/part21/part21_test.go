package part21

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
)

const sample = `ISO-10303-21;
HEADER; FILE_NAME('a; #9=TRAP();'); ENDSEC;
DATA;
/* #8 = COMMENTED('it''s'); */
#1 = circle /* ) */ ( 'a', #2, -1.5E+1, .t., $, *, ( 1, 2. ), "0FF" ) ;
#2=(NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#3=CIR
CLE('bro
ken',LENGTH(1
0.));
ENDSEC;
END-ISO-10303-21;
`

func TestValues(t *testing.T) {
	f, err := Parse([]byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	number := func(x float64) Value { return Value{Kind: Number, Number: x} }
	want := Value{Kind: Record, Text: "CIRCLE", Items: []Value{
		{Kind: String, Text: "a"}, {Kind: Reference, ID: 2}, number(-15), {Kind: Enumeration, Text: "T"}, {}, {},
		{Kind: List, Items: []Value{number(1), number(2)}}, {Kind: String, Text: "0FF"},
	}}
	if diff := cmp.Diff(want, f.Entity(1)); diff != "" {
		t.Error(diff)
	}
	if unit := f.Follow(want.At(1)).As("SI_UNIT"); unit.At(0).Text != "MILLI" {
		t.Errorf("the unit is %v", unit)
	}
	if e := f.Entity(3); e.At(0).Text != "broken" || e.At(1).At(0).Number != 10 {
		t.Errorf("line ends changed %v", e)
	}
	if !slices.Equal(f.All("CIRCLE"), []int{1, 3}) || f.Entity(8).Kind != Unset || f.Entity(9).Kind != Unset {
		t.Errorf("entities by type: %v", f.byType)
	}
}

func TestStrings(t *testing.T) {
	for raw, want := range map[string]string{
		`it''s`:                  "it's",
		`Au\S\_en`:               "Außen",
		`\S\' 1`:                 "§ 1",
		`\PE\\S\P`:               "а",
		`\X\E9t\X\E9`:            "été",
		`\X2\516553E3\X0\`:       "入口",
		`\X2\D83DDE00\X0\`:       "😀",
		`\X4\0001F600\X0\x`:      "😀x",
		`back\\slash`:            `back\slash`,
		`C:\Parts\X2\unfinished`: `C:\Parts\X2\unfinished`,
		"Außen":                  "Außen",
		"Au\xdfen":               "Außen",
	} {
		f, _ := Parse([]byte("#1=A('" + raw + "');"))
		if got := f.Entity(1).At(0).Text; got != want {
			t.Errorf("%s is %q, want %q", raw, got, want)
		}
	}
}

func TestAFaultCostsOneEntity(t *testing.T) {
	for _, faulty := range []string{"A(1 2)", "A(1.2.3)", "A(#)", "A(,)", "A(1e999)", "A" + strings.Repeat("(", 100_000)} {
		f, err := Parse([]byte("#1=A();\n#2=" + faulty + ";\n#3=A();END-ISO-10303-21;"))
		if err == nil || !strings.HasPrefix(err.Error(), "line 2: ") || !slices.Equal(f.All("A"), []int{1, 3}) {
			t.Errorf("%.20s: %v, with the entities %v", faulty, err, f.All("A"))
		}
	}
	if _, err := Parse([]byte("#1=A();")); !errors.Is(err, ErrTruncated) {
		t.Errorf("a file without an end gave %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(`#1=A('\X2\00E9\X0\\S\'\PB\\X4\0001F600\X0\\X\41');`))
	f.Fuzz(func(t *testing.T, text []byte) {
		file, _ := Parse(text)
		var check func(v Value)
		check = func(v Value) {
			if !utf8.ValidString(v.Text) {
				t.Errorf("%q is no UTF-8", v.Text)
			}
			for _, item := range v.Items {
				check(item)
			}
		}
		for keyword, ids := range file.byType {
			for _, id := range ids {
				if check(file.Entity(id)); file.Entity(id).As(keyword).Kind != Record {
					t.Errorf("#%d is listed as a %q, and is none", id, keyword)
				}
			}
		}
	})
}
