package repl

import "testing"

func TestTypedPathsAndSettings(t *testing.T) {
	var typing journal
	for word, want := range map[string]string{
		`D:\tests\new.gsl`:      `D:\tests\new.gsl`,
		`"D:\tests\new.gsl"`:    `D:\tests\new.gsl`,
		`"D:\\tests\\new.gsl"`:  `D:\tests\new.gsl`,
		`"C:\Users\me\a b.gsl"`: `C:\Users\me\a b.gsl`,
		`"\\nas\tests\new.gsl"`: `\\nas\tests\new.gsl`,
		`"runs\101.gsl"`:        `runs\101.gsl`,
		`"runs\x64.gsl"`:        `runs\x64.gsl`,
		`"caf\u00e9 \"x\".gsl"`: `café "x".gsl`,
		"`D:\\tests\\new.gsl`":  `D:\tests\new.gsl`,
	} {
		got := typing.pathIn(word)
		if got != want {
			t.Errorf("the path %s is %q, want %q", word, got, want)
		}
	}
	for word, want := range map[string]string{
		`"log=D:\tests\new.swf"`:    `log=D:\tests\new.swf`,
		`"log=D:\\tests\\new.swf"`:  `log=D:\tests\new.swf`,
		`"log=\\nas\tests\new.swf"`: `log=\\nas\tests\new.swf`,
		`"log=my logs\june.swf"`:    `log=my logs\june.swf`,
		`"title=a\tb"`:              "title=a\tb",
	} {
		got := typing.settingIn(word)
		if got != want {
			t.Errorf("the setting %s is %q, want %q", word, got, want)
		}
	}
}
