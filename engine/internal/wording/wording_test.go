package wording

import "testing"

func TestPhrases(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Count(0, "fact"), "0 facts"},
		{Count(1, "fact"), "1 fact"},
		{Agree(2, "match", "matches"), "2 matches"},
		{List(nil), ""},
		{List([]string{"a"}), "a"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{Clip("été", 3), "été"},
		{Clip("été", 2), "ét…"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
