package program

// An Outline is the variables and the expressions of one condition, without those of its Group.
type Outline struct {
	Vars  []string // that its fields bind or repeat, once for each field
	Tests []Expr
}

// Outline returns the condition's outline.
func (c *Condition) Outline() (o Outline) {
	if c.Test != nil {
		o.Tests = append(o.Tests, c.Test)
	}
	if p := c.Pattern; p != nil {
		if o.Tests = append(o.Tests, p.Tests...); p.Address != "" {
			o.Vars = append(o.Vars, p.Address)
		}
		for _, slot := range p.Slots {
			o.addFields(slot.Fields)
		}
	}
	return o
}

func (o *Outline) addFields(fields []Field) {
	for _, f := range fields {
		if f.Var != "" {
			o.Vars = append(o.Vars, f.Var)
		}
		o.addConstraints(f.Constraints)
	}
}

func (o *Outline) addConstraints(constraints []Constraint) {
	for _, c := range constraints {
		if c.Expr != nil {
			o.Tests = append(o.Tests, c.Expr)
		}
		o.addFields(c.Args)
		for _, all := range c.Alternatives {
			o.addConstraints(all)
		}
	}
}
