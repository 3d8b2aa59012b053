package step

import (
	"context"
	"strings"
	"testing"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/part21"
)

// twoCopies places a part in inches, which is one triangle, twice in an assembly in millimetres. The second
// copy is turned a quarter about z, and moved by 100 along x.
const twoCopies = `
#1=CARTESIAN_POINT('',(0.,0.,0.)); #2=CARTESIAN_POINT('',(1.,0.,0.)); #3=CARTESIAN_POINT('',(0.,1.,0.));
#4=POLY_LOOP('',(#1,#2,#3)); #5=FACE_BOUND('',#4,.T.); #6=FACE('seat',(#5)); #7=CLOSED_SHELL('',(#6));
#8=FACETED_BREP('NONE',#7);
#10=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.)); #11=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#10);
#12=(CONVERSION_BASED_UNIT('INCH',#11)LENGTH_UNIT()NAMED_UNIT(*));
#13=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#12))); #14=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#10)));
#20=SHAPE_REPRESENTATION('',(#8),#13); #21=PRODUCT('7','Washer 1/2','',()); #22=PRODUCT_DEFINITION_FORMATION('','',#21);
#23=PRODUCT_DEFINITION('','',#22,$); #24=PRODUCT_DEFINITION_SHAPE('','',#23); #25=SHAPE_DEFINITION_REPRESENTATION(#24,#20);
#30=SHAPE_REPRESENTATION('',(),#14); #31=PRODUCT('8','Top','',()); #32=PRODUCT_DEFINITION_FORMATION('','',#31);
#33=PRODUCT_DEFINITION('','',#32,$); #34=PRODUCT_DEFINITION_SHAPE('','',#33); #35=SHAPE_DEFINITION_REPRESENTATION(#34,#30);
#40=AXIS2_PLACEMENT_3D('',#1,$,$); #41=CARTESIAN_POINT('',(100.,0.,0.)); #42=DIRECTION('',(0.,1.,0.));
#43=AXIS2_PLACEMENT_3D('',#41,$,#42);
#44=ITEM_DEFINED_TRANSFORMATION('','',#40,#40); #45=ITEM_DEFINED_TRANSFORMATION('','',#40,#43);
#46=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#33,#23,$); #47=PRODUCT_DEFINITION_SHAPE('','',#46);
#50=(REPRESENTATION_RELATIONSHIP('','',#20,#30)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#44));
#51=(REPRESENTATION_RELATIONSHIP('','',#20,#30)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#45));
#52=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#50,#47); #53=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#51,#47);
`

func read(ctx context.Context, text string) Model {
	f, _ := part21.Parse([]byte(text)) // the texts have no last line
	return Read(ctx, f)
}

func TestCopiesAreInTheirPlaces(t *testing.T) {
	swapped := strings.NewReplacer("#20,#30", "#30,#20", "#40,#43", "#43,#40").Replace(twoCopies)
	for _, text := range []string{twoCopies, swapped} {
		m := read(t.Context(), text)
		if len(m.Bodies) != 2 || len(m.Units) != 1 || m.Units[0] != (Unit{"inches", 25.4}) {
			t.Fatalf("%+v", m)
		}
		for i, want := range []mesh.Vec{{25.4, 0, 0}, {100, 25.4, 0}} {
			b := m.Bodies[i]
			f := b.Faces[0]
			if b.Name != "" || b.Product != "Washer 1/2" || f.Name != "seat" || f.Vertices[1].Dist(want) > 1e-9 ||
				f.Spanned.Dist(mesh.Vec{0, 0, 25.4 * 25.4 / 2}) > 1e-9 {
				t.Errorf("copy %d is %+v", i, b)
			}
		}
	}
}

func TestAnAssemblyInsideItselfEnds(t *testing.T) {
	if m := read(t.Context(), strings.ReplaceAll(twoCopies, "#20,#30", "#20,#20")); len(m.Bodies) > 0 {
		t.Errorf("%d bodies", len(m.Bodies))
	}
}

func FuzzRead(f *testing.F) {
	f.Add(twoCopies)
	f.Add(strings.Replace(twoCopies, "POLY_LOOP('',(#1,#2,#3));", `EDGE_LOOP('',(#60)); #60=ORIENTED_EDGE('',*,*,#61,.F.);
		#61=EDGE_CURVE('',#62,#62,#63,.T.); #62=VERTEX_POINT('',#2); #63=CIRCLE('',#40,1.); #64=B_SPLINE_CURVE('',1,(#1,#2,#3));`, 1))
	f.Fuzz(func(t *testing.T, text string) {
		for _, u := range read(t.Context(), text).Units {
			if !(u.Millimetres > 0) {
				t.Errorf("the unit %v", u)
			}
		}
	})
}
