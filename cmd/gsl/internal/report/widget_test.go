package report

import (
	"strings"
	"testing"
)

func TestAWidgetsDataStaysText(t *testing.T) {
	w := &widget{Name: "own", Markup: "<canvas></canvas>", scripts: []string{"save.js"}, data: []string{"</script><!--"}}
	p := Subject{}.page("A run of")
	p.add(section{Title: "Own", Widget: w})
	page, err := p.render()
	if err != nil {
		t.Fatal(err)
	}
	recorded{page: string(page)}.mustShow(t, `<div id="own"><canvas></canvas></div>`, `id="own-data">["\u003c/script\u003e\u003c!--"]</script>`)
	policy, _, _ := strings.Cut(string(page), "<title>")
	if !strings.Contains(policy, "'sha256-"+w.Digest()+"'") {
		t.Errorf("the policy does not let the script run: %s", policy)
	}
}
