package report

import (
	"image/color"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A sheet is a canvas with a font, which knows the parts of it that are taken. Charts use only
// plot's drawing layer, since its top package loads twelve fonts at every start of the program.
type sheet struct {
	draw.Canvas
	fonts *font.Cache
	taken []vg.Rectangle
	inked []vg.Point // along lines, which a text avoids if it can
	svg   *svgCanvas // nil unless it is one
}

func sans() font.Font { return font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9} }

func loadFonts() (*font.Cache, error) {
	face, err := opentype.Parse(liberationsansregular.TTF)
	return font.NewCache(font.Collection{{Font: sans(), Face: face}}), err
}

func (s *sheet) style(x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: sans(), XAlign: x, YAlign: y, Handler: text.Plain{Fonts: s.fonts}}
}
