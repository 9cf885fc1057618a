package settings

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// CaptureParams notes the params once they are declared, before any process can change a list among them. Each number becomes an N.
func CaptureParams[N ~float64](s *Settings) {
	s.run.Setup.At(kernel.Settling, func() error {
		s.Params = map[string]any{}
		for _, param := range s.run.Script.Program.Params {
			s.Params[param.Name] = export[N](s.run, s.run.Machine.Global(param), param.Type, kernel.ShownDepth)
		}
		return nil
	})
}

// ParamUnits returns the base unit of each param that is a number.
func (s *Settings) ParamUnits() map[string]string {
	bases := map[string]string{}
	for _, param := range s.run.Script.Program.Params {
		if param.Type.Kind == ir.Number {
			bases[param.Name] = param.Type.Dim.Base()
		}
	}
	return bases
}

func export[N ~float64](run *kernel.Run, v value.Value, t *ir.Type, depth int) any {
	switch {
	case v.Missing() || depth == 0:
		return nil
	case t.Kind == ir.Number:
		return N(v.Num)
	case t.Kind == ir.Bool:
		return v.Num != 0
	case t.Kind == ir.List:
		items := make([]any, len(v.Ref.Items))
		for i, item := range v.Ref.Items {
			items[i] = export[N](run, item, t.Elem, depth-1)
		}
		return items
	case t.Kind == ir.Map:
		byKey := map[string]any{}
		for _, key := range v.Ref.Keys() {
			byKey[run.Show(key, t.Key)] = export[N](run, v.Ref.Items[v.Ref.Find(key)], t.Elem, depth-1)
		}
		return byKey
	case t.Kind == ir.Record:
		fields := map[string]any{}
		for i, field := range t.Fields {
			fields[field.Name] = export[N](run, v.Ref.Items[i], field.Type, depth-1)
		}
		return fields
	}
	return run.Show(v, t)
}
