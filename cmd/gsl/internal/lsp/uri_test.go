package lsp

import "testing"

func TestURIsBecomePathsAndBack(t *testing.T) {
	unix := machine{name: "desk"}
	windows := machine{name: "desk", windows: true}
	for _, c := range []struct {
		on              machine
		uri, path, back string
	}{
		{unix, "file:///my%20lab/a%23.gsl", "/my lab/a#.gsl", "file:///my%20lab/a%23.gsl"},
		{unix, "file:/lab/a.gsl", "/lab/a.gsl", "file:///lab/a.gsl"},
		{unix, "FILE://LocalHost/lab/a.gsl", "/lab/a.gsl", "file:///lab/a.gsl"},
		{unix, "file://desk/lab/a.gsl", "/lab/a.gsl", "file:///lab/a.gsl"},
		{unix, "file:///100%/a.gsl", "/100%/a.gsl", "file:///100%25/a.gsl"},
		{unix, "file:///c%3A/a.gsl", "/c:/a.gsl", "file:///c:/a.gsl"},
		{unix, "file://server/share/a.gsl", "/file:/server/share/a.gsl", "file://server/share/a.gsl"},
		{windows, "file:///C:/lab/a.gsl", "C:/lab/a.gsl", "file:///C:/lab/a.gsl"},
		{windows, "file:///c%3A/my%20lab/a.gsl", "C:/my lab/a.gsl", "file:///C:/my%20lab/a.gsl"},
		{windows, "file://c%3a/a.gsl", "C:/a.gsl", "file:///C:/a.gsl"},
		{windows, "file:c|/a.gsl", "C:/a.gsl", "file:///C:/a.gsl"},
		{windows, "file:///c:%5Clab%5Ca.gsl", "C:/lab/a.gsl", "file:///C:/lab/a.gsl"},
		{windows, "file://localhost/c:/a.gsl", "C:/a.gsl", "file:///C:/a.gsl"},
		{windows, "file://server/share/a.gsl", "//server/share/a.gsl", "file://server/share/a.gsl"},
		{windows, "file:////server/share/a.gsl", "//server/share/a.gsl", "file://server/share/a.gsl"},
		{windows, "file://///server/share/a.gsl", "//server/share/a.gsl", "file://server/share/a.gsl"},
		{windows, "file://localhost/share/a.gsl", "//localhost/share/a.gsl", "file://localhost/share/a.gsl"},
		{windows, "file://desk/share/a.gsl", "//desk/share/a.gsl", "file://desk/share/a.gsl"},
		{windows, "file://wsl%24/Debian/a.gsl", "//wsl$/Debian/a.gsl", "file://wsl$/Debian/a.gsl"},
	} {
		path, isFile := c.on.path(c.uri)
		back := c.on.uri(path)
		if !isFile || path != c.path || back != c.back {
			t.Errorf("on %+v, %s is %s and then %s; want %s and %s", c.on, c.uri, path, back, c.path, c.back)
		}
	}

	path, isFile := unix.path("untitled:Untitled-1")
	if isFile {
		t.Errorf("a new document is the file %s", path)
	}
}
