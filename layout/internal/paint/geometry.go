package paint

import "math"

// A Point is a position or a size.
type Point struct{ X, Y float64 }

// Add returns p+q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p-q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Mul returns p scaled by k.
func (p Point) Mul(k float64) Point { return Point{p.X * k, p.Y * k} }

// Off returns p moved by x and y.
func (p Point) Off(x, y float64) Point { return Point{p.X + x, p.Y + y} }

// Len returns the distance of p from the origin.
func (p Point) Len() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

// Toward returns the point that is the fraction t of the way to q.
func (p Point) Toward(q Point, t float64) Point { return p.Add(q.Sub(p).Mul(t)) }

// A Rect is an upright rectangle.
type Rect struct{ Min, Max Point }

// Around returns the rectangle of the given centre, width and height.
func Around(centre Point, w, h float64) Rect {
	return Rect{centre.Off(-w/2, -h/2), centre.Off(w/2, h/2)}
}

// Hull returns the least rectangle that holds all the points, of which there must be one.
func Hull(points []Point) Rect {
	r := Rect{points[0], points[0]}
	for _, p := range points[1:] {
		r = Rect{Point{min(r.Min.X, p.X), min(r.Min.Y, p.Y)}, Point{max(r.Max.X, p.X), max(r.Max.Y, p.Y)}}
	}
	return r
}

// Size returns the width and height of r.
func (r Rect) Size() Point { return r.Max.Sub(r.Min) }

// Centre returns the middle of r.
func (r Rect) Centre() Point { return r.Min.Toward(r.Max, 0.5) }

// Grow returns r with a margin of d.
func (r Rect) Grow(d float64) Rect { return Rect{r.Min.Off(-d, -d), r.Max.Off(d, d)} }

// Overlaps reports whether r and s have a point in common.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X <= s.Max.X && s.Min.X <= r.Max.X && r.Min.Y <= s.Max.Y && s.Min.Y <= r.Max.Y
}

// A Form is the outline of a Shape.
type Form uint8

// The forms, all convex.
const (
	Box Form = iota
	Oval
	Diamond
	Octagon
)

// A Shape is a form stretched over a rectangle.
type Shape struct {
	Rect
	Form   Form
	Radius float64 // of a Box's corners
}

// Pill returns a box with round ends.
func Pill(r Rect) Shape { return Shape{Rect: r, Radius: r.Size().Y / 2} }

// Disc returns a circle.
func Disc(centre Point, radius float64) Shape {
	return Shape{Rect: Around(centre, 2*radius, 2*radius), Form: Oval}
}

// outline appends the corners of a polygon that follows s when drawn at the given scale.
func (s Shape) outline(points []Point, scale float64) []Point {
	c, half := s.Centre(), s.Size().Mul(0.5)
	switch s.Form {
	case Diamond:
		return append(points, c.Off(0, -half.Y), c.Off(half.X, 0), c.Off(0, half.Y), c.Off(-half.X, 0))
	case Octagon:
		return arc(points, c, half, math.Pi/8, math.Pi/4, 8)
	case Oval:
		n := 4 * arcSteps(max(half.X, half.Y)*scale)
		return arc(points, c, half, 0, 2*math.Pi/float64(n), n)
	}
	radius := min(s.Radius, half.X, half.Y)
	n, x, y := arcSteps(radius*scale), half.X-radius, half.Y-radius
	for i, corner := range [...]Point{{x, y}, {-x, y}, {-x, -y}, {x, -y}} {
		points = arc(points, c.Add(corner), Point{radius, radius}, float64(i)*math.Pi/2, math.Pi/2/float64(n), n+1)
	}
	return points
}

// arcSteps returns how many chords keep a quarter circle within a sixth of a pixel.
func arcSteps(radius float64) int { return 1 + int(1.4*math.Sqrt(radius)) }

func arc(points []Point, centre, radii Point, from, step float64, n int) []Point {
	for i := range n {
		sin, cos := math.Sincos(from + float64(i)*step)
		points = append(points, centre.Off(radii.X*cos, radii.Y*sin))
	}
	return points
}

// Flatten returns a polyline within tolerance of a curve, which is a start and
// then three points for each cubic Bézier piece.
func Flatten(curve []Point, tolerance float64) []Point { return flatten(nil, curve, tolerance) }

func flatten(line, curve []Point, tolerance float64) []Point {
	line = append(line, curve[0])
	for ; len(curve) >= 4; curve = curve[3:] {
		a, b, c, d := curve[0], curve[1], curve[2], curve[3]
		bend := max(a.Add(c).Sub(b.Mul(2)).Len(), b.Add(d).Sub(c.Mul(2)).Len())
		n := 1 + int(math.Sqrt(0.75*bend/tolerance))
		for i := 1; i <= n; i++ {
			t := float64(i) / float64(n)
			bc := b.Toward(c, t)
			line = append(line, a.Toward(b, t).Toward(bc, t).Toward(bc.Toward(c.Toward(d, t), t), t))
		}
	}
	return line
}

// Length returns the length of a polyline.
func Length(line []Point) (sum float64) {
	for i := 1; i < len(line); i++ {
		sum += line[i].Sub(line[i-1]).Len()
	}
	return sum
}

// Cut returns the first part of a polyline, of at most the given length.
func Cut(line []Point, length float64) []Point {
	for i := 1; i < len(line); i++ {
		step := line[i].Sub(line[i-1]).Len()
		if step > length && step > 0 {
			return append(line[:i:i], line[i-1].Toward(line[i], max(length, 0)/step))
		}
		length -= step
	}
	return line
}
