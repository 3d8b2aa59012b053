package ui

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/ui/internal/widget"
)

// draft holds the parameters while the user changes them, so that a drag is one step of the history.
type draft struct {
	core.Options
	edited bool
}

func (e *Editor) commitDraft() {
	e.commitHexDraft()
	if e.draft.edited {
		e.draft.edited = false
		e.doc.Do(document.SetOptions(e.draft.Options))
	}
}

func (e *Editor) optimizePanel() {
	k := e.kit
	if !e.draft.edited && (e.activity.Name == "" || e.activity.Locked) {
		e.draft.Options = e.state.Options
	}
	imgui.PushStyleVarY(imgui.StyleVarFramePadding, k.Px(8))
	half := widget.Share(2)
	k.Bold(16, func() { e.button(e.runCommand(), half, widget.Accent) })
	imgui.SameLine()
	e.button(e.growCommand(), half, 0)
	imgui.PopStyleVar()
	e.buttons(e.searchCommands()...)

	imgui.BeginDisabledV(e.activity.Locked)
	e.detailSlider()
	imgui.EndDisabled()
	if len(e.state.Search.Timeline) > 0 || e.state.Segmentation == nil { // an opened project needs the room for its findings
		e.chart()
	}
	if len(e.state.Search.Timeline) > 0 {
		imgui.BeginDisabledV(e.activity.Locked)
		e.timeline()
		imgui.EndDisabled()
	}
	e.wishFacts()
	e.featureFacts()
	if k.Section("Parameters", false) {
		imgui.BeginDisabledV(e.activity.Locked)
		e.parameters()
		imgui.EndDisabled()
	}
	if len(e.state.Search.Timeline) > 0 && k.Section("Population", false) {
		e.population()
	}
}

// wishFacts reminds of wishes, since they steer every run and not all of them can be seen.
func (e *Editor) wishFacts() {
	w := e.state.Model.Wishes()
	if w.Empty() {
		return
	}
	var kinds []string
	for i, n := range []int{len(w.Paint), len(w.Curves), len(w.Corners), len(w.Detail)} {
		if n > 0 {
			kinds = append(kinds, [...]string{"paint", "curves", "corners", "detail"}[i])
		}
	}
	width := e.kit.Px(64)
	imgui.AlignTextToFramePadding()
	widget.Text(widget.Amber, widget.Elide("Wishes: "+strings.Join(kinds, ", "), imgui.ContentRegionAvail().X-width-e.kit.Px(8)))
	e.kit.Tip("Every run honours these, and the project keeps them.")
	imgui.SameLine()
	widget.AlignRight(width)
	e.button(newCommand("Forget", "", 0, e.editable(), e.doing(document.ForgetWishes{})).explained("Drop all wishes."), width, 0)
	if unmet := e.state.Unmet; len(unmet) > 0 && !e.activity.Running {
		e.kit.Verdict(false)
		widget.Text(widget.Bright, fmt.Sprint("Not honoured so far: ", len(unmet)))
		e.kit.Tip("Press Run. If a wish is still listed then, it may be impossible: opposite labels cannot lie side by side, for one.")
		imgui.PushIDStr("unmet")
		e.findings(unmet, nil)
		imgui.PopID()
	}
}

// featureFacts tells how well the segmentation keeps the model's features.
func (e *Editor) featureFacts() {
	k, s := e.kit, e.state
	if s.Segmentation == nil || e.activity.Running || len(s.Findings) == 0 && (!s.Inspection.HasSharp || s.Inspection.Scan) {
		return
	}
	if k.Verdict(len(s.Findings) == 0); len(s.Findings) == 0 {
		widget.Text(widget.Bright, "Every feature is kept")
	} else {
		widget.Text(widget.Bright, fmt.Sprint("Not followed by the patches: ", len(s.Findings)))
	}
	k.Tip(fmt.Sprintf("They are marked in red. Paths follow %.1f%% of the sharp curves, and %.2f%% of the surface faces away from its label. "+
		"To win a feature back, move the slider toward Faithful and run again, or use Paint, Curves or Detail on it.",
		100*s.Inspection.Sharp, 100*s.Inspection.Misfit))
	e.findings(s.Findings, &remedy{"Search there for more detail. That changes the loops.", e.improveLoops})
}

const betaTip = "β is the fidelity that more detail must gain to be kept. A simple polycube has few corners; a faithful one follows the model closely."

// detailSlider runs over the negative logarithm of β.
func (e *Editor) detailSlider() {
	const simplest, finest = 1.5, 5
	middle := imgui.CursorScreenPos().Add(widget.V(imgui.ContentRegionAvail().X/2, 0))
	widget.Anchored(middle, widget.V(0.5, 0), widget.Bright, "β = "+strconv.FormatFloat(e.draft.Beta, 'f', -1, 64))
	widget.Text(widget.Dim, "Simple")
	imgui.SameLine()
	widget.AlignRight(imgui.CalcTextSize("Faithful").X)
	widget.Text(widget.Dim, "Faithful")
	detail := float32(min(max(-math.Log10(e.draft.Beta), simplest), finest))
	if e.kit.Slider("Detail", betaTip, &detail, simplest, finest) {
		unit := math.Pow10(int(detail) + 2) // two significant digits
		e.draft.Beta, e.draft.edited = math.Round(math.Pow(10, -float64(detail))*unit)/unit, true
	}
}

// shownEntry is the entry of the timeline that the panel is about.
func (e *Editor) shownEntry() int {
	if search := e.state.Search; search.Shown < 0 {
		return len(search.Timeline) - 1
	}
	return e.state.Search.Shown
}

func (e *Editor) revisit(entry, member int) {
	if search := e.state.Search; e.editable() && (entry != search.Shown || member != search.Member) {
		e.do(document.Revisit{Entry: entry, Member: member})
	}
}

func (e *Editor) timeline() {
	search, entry := e.state.Search, e.shownEntry()
	text := fmt.Sprintf("generation %d of %d", search.Timeline[entry].Number, search.Generations)
	if search.Shown < 0 {
		text = "edited by hand"
	}
	at := float32(entry)
	e.kit.Fact("Timeline", text, "")
	if e.kit.Slider("Timeline", "Return to the best of any generation. Run goes on from what is shown.", &at, 0, float32(len(search.Timeline)-1)) {
		e.revisit(int(at+0.5), 0)
	}
}

func (e *Editor) population() {
	search, entry := e.state.Search, e.shownEntry()
	widget.Small(func() {
		widget.Paragraph(widget.Dim, "The search's estimates, on a simplified model. A result is refined when it is shown.")
	})
	if !imgui.BeginTableV("population", 4, imgui.TableFlagsSizingStretchSame, widget.V(0, 0), 0) {
		return
	}
	for _, title := range []string{"Rank", "Fidelity", "Corners", "Loops"} {
		imgui.TableNextColumn()
		widget.Text(widget.Dim, title)
	}
	for i, c := range search.Timeline[entry].Population {
		imgui.TableNextColumn()
		if e.kit.Row(fmt.Sprintf("No. %d", i+1), search.Shown >= 0 && i == search.Member) {
			e.revisit(entry, i)
		}
		for _, cell := range []string{fmt.Sprintf("%.4f", c.Fidelity), strconv.Itoa(c.Corners), strconv.Itoa(c.Loops)} {
			imgui.TableNextColumn()
			widget.Text(widget.Bright, cell)
		}
	}
	imgui.EndTable()
}

func (e *Editor) parameters() {
	k, o := e.kit, &e.draft.Options
	note := func(changed bool) { e.draft.edited = e.draft.edited || changed }
	seconds := func(name, tip string, d *time.Duration) {
		if s := d.Seconds(); k.Number(name, tip, &s, 0, 1e6) {
			*d, e.draft.edited = time.Duration(s*float64(time.Second)), true
		}
	}
	note(k.Checkbox("Find the best axes", "For a model that is not aligned with X, Y and Z. The Axes tool can also turn them by hand. Exports keep the file's coordinates.", &o.Orient))
	if k.Checkbox("The paper's algorithm", "DualCube as published, with its parameters. It searches the full mesh, so it is much slower, and usually less faithful.", &o.Paper) {
		e.preset()
	}
	if o.Paper {
		note(k.Checkbox("Random courses", "Send each new loop along a random topological structure, as the paper says. Much less faithful.", &o.RandomCourses))
	}
	k.Field("Keep features", "Auto keeps every face and sharp edge of a designed part, and ignores the noise of a scan. On takes any model for a part. Off looks at fidelity alone.")
	note(widget.Combo(k, "Keep features", &o.Features, []string{"Auto", "On", "Off"}))
	if seed := int(min(o.Seed, math.MaxInt32)); k.Integer("Seed", "The same seed and the same steps give the same result.", &seed, 0, math.MaxInt32) {
		o.Seed, e.draft.edited = uint64(seed), true
	}
	note(k.Number("Price of detail, β", betaTip, &o.Beta, 0, 1))
	note(k.Number("Strictness, α", "How far the optimizer's loops go out of their way to stay square to their axis.", &o.Alpha, 1, 30))
	note(k.Integer("Population, μ", "How many structures survive each generation.", &o.Mu, 1, 1000))
	note(k.Integer("Offspring, λ", "How many changed copies each generation tries.", &o.Lambda, 1, 10000))
	note(k.Number("Share of removals, τ", "Of the changes that add or remove loops, the share that removes them.", &o.Tau, 0, 1))
	note(k.Integer("Add at least, δ", "The fewest loops that an addition tries: in all, or per axis with the paper's algorithm.", &o.AddMin, 0, o.AddMax))
	note(k.Integer("Add at most", "The most loops per axis that an addition tries. It stops sooner once they pay, except with the paper's algorithm.", &o.AddMax, o.AddMin, 100))
	note(k.Integer("Remove at least, δ'", "A removal draws its number of loops between this and the next. It stops sooner once it pays, except with the paper's algorithm.", &o.RemoveMin, 0, o.RemoveMax))
	note(k.Integer("Remove at most", "The most loops that a removal tries.", &o.RemoveMax, o.RemoveMin, 100))
	note(k.Integer("Patience, χ", "Run stops after this many generations without a gain, or sooner if no more detail could pay.", &o.Chi, 1, 10000))
	if limit := max(o.Generations, 0); k.Integer("Generations per run", "Run stops after exactly this many. With 0 it stops when it has converged.", &limit, 0, 1e6) {
		if o.Generations, e.draft.edited = limit, true; limit == 0 {
			o.Generations = -1
		}
	}
	seconds("Seconds per run", "Run stops after this time. 0 sets no limit.", &o.TimeLimit)
	seconds("Seconds for a start", "How long Initialize and Complete may search.", &o.StartBudget)
	note(k.Integer("Workers", "How many cores to use; 0 for all. The result is the same.", &o.Workers, 0, 1024))
	if k.Button(widget.Button{Label: "Restore defaults", Width: imgui.ContentRegionAvail().X}) {
		o.Paper = false
		e.preset()
	}
}

// preset loads the defaults of the chosen algorithm, and keeps what belongs to the model.
func (e *Editor) preset() {
	o := core.DefaultOptions()
	if e.draft.Paper {
		o = core.PaperOptions()
	}
	o.Orient, o.Seed, o.Frame = e.draft.Orient, e.draft.Seed, e.draft.Frame
	e.draft = draft{o, true}
}
