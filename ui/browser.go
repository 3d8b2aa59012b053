package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/ui/internal/browse"
	"loopcube/ui/internal/widget"
)

// browser is the file dialog.
type browser struct {
	title, verb string
	name        string
	extensions  []string                   // the first is added to a name that has none of them
	folder      bool                       // the name is that of a folder to write into
	writes      func(path string) []string // the files that accepting would write; nil when reading
	accept      func(path string)

	dir, typedDir string
	entries       []browse.Entry
	all           bool
	problem       string
	focused       bool
}

// browse opens a file dialog where the last one was, or else beside the model.
func (e *Editor) browse(b *browser) {
	e.dialogs.browser, b.name = b, browse.Escape(b.name)
	dirs := []string{e.dialogs.dir}
	if path := e.doc.Source().Path; path != "" {
		dirs = append(dirs, filepath.Dir(path))
	}
	for _, find := range []func() (string, error){os.Getwd, os.UserHomeDir} {
		if dir, err := find(); err == nil {
			dirs = append(dirs, dir)
		}
	}
	for _, dir := range dirs {
		if b.enter(dir); b.problem == "" {
			return
		}
	}
}

func (b *browser) enter(dir string) {
	extensions := b.extensions
	if b.all {
		extensions = nil
	}
	entries, err := browse.List(dir, extensions)
	if b.problem = ""; err != nil {
		b.problem = err.Error()
		return
	}
	b.dir, b.typedDir, b.entries, b.focused = dir, browse.Escape(dir), entries, false
}

func (e *Editor) browserContent() {
	k, b := e.kit, e.dialogs.browser
	if k.Button(widget.Button{Label: "Up", Tip: "Go to the folder above."}) {
		b.enter(filepath.Dir(b.dir))
	}
	imgui.SameLine()
	if k.Button(widget.Button{Label: "Home"}) {
		b.enter(browse.Resolve(b.dir, "~"))
	}
	imgui.SameLine()
	imgui.SetNextItemWidth(-1)
	if imgui.InputTextWithHint("##folder", "", &b.typedDir, imgui.InputTextFlagsEnterReturnsTrue, nil) {
		b.enter(browse.Resolve(b.dir, b.typedDir))
	}

	imgui.PushStyleColorU32(imgui.ColChildBg, widget.Bar)
	imgui.BeginChildStrV("entries "+b.dir, widget.V(0, -2*imgui.FrameHeightWithSpacing()), imgui.ChildFlagsAlwaysUseWindowPadding, 0)
	chosen := b.list(k)
	imgui.EndChild()
	imgui.PopStyleColor()

	if !b.focused && !imgui.IsAnyMouseDown() {
		imgui.SetKeyboardFocusHere()
		b.focused = true
	}
	imgui.SetNextItemWidth(-1)
	chosen = imgui.InputTextWithHint("##name", "Name or path", &b.name, imgui.InputTextFlagsEnterReturnsTrue|imgui.InputTextFlagsAutoSelectAll, nil) || chosen
	k.Note("Name", "")

	imgui.AlignTextToFramePadding()
	width := k.Px(96)
	switch {
	case b.problem != "":
		widget.Text(widget.Bad, widget.Elide(browse.Escape(b.problem), imgui.ContentRegionAvail().X-2.3*width))
	case b.folder:
		widget.Text(widget.Dim, "The files go into a folder of this name.")
	case b.writes != nil && len(b.extensions) > 1:
		widget.Text(widget.Dim, "The name's ending sets the format: "+strings.Join(b.extensions, " "))
	case k.Checkbox("Show all files", "Otherwise: "+strings.Join(b.extensions, " "), &b.all):
		b.enter(b.dir)
	}
	imgui.SameLine()
	widget.AlignRight(2*width + imgui.CurrentStyle().ItemSpacing().X)
	chosen = k.Button(widget.Button{Label: b.verb, Width: width, Fill: widget.Accent, Disabled: b.name == "" && !b.folder}) || chosen
	imgui.SameLine()
	if k.Button(widget.Button{Label: "Cancel", Width: width}) || imgui.IsKeyPressedBoolV(imgui.KeyEscape, false) {
		e.dialogs.browser = nil
	} else if chosen {
		e.choose(b)
	}
}

// list draws the visible entries, and reports whether a file was double-clicked.
func (b *browser) list(k *widget.Kit) (chosen bool) {
	entries := b.entries
	if len(entries) == 0 {
		widget.Text(widget.Dim, "No folders or matching files here.")
	}
	clipper := imgui.NewListClipper()
	defer clipper.Destroy()
	for clipper.Begin(int32(len(entries))); clipper.Step(); {
		for i := clipper.DisplayStart(); i < clipper.DisplayEnd(); i++ {
			entry, at := entries[i], imgui.CursorScreenPos()
			entry.Name = browse.Escape(entry.Name)
			clicked := imgui.SelectableBoolV(fmt.Sprint("##", i), entry.Name == b.name, imgui.SelectableFlagsAllowDoubleClick|imgui.SelectableFlagsNoAutoClosePopups, widget.V(0, 0))
			k.Note(entry.Name, "")
			drawEntry(k, at, entry)
			switch twice := imgui.IsMouseDoubleClicked(imgui.MouseButtonLeft); {
			case clicked && entry.Folder && twice:
				if b.name == entry.Name {
					b.name = ""
				}
				b.enter(filepath.Join(b.dir, entries[i].Name))
			case clicked && (!entry.Folder || b.writes == nil):
				b.name, chosen, b.focused = entry.Name, twice, false
			}
		}
	}
	return chosen
}

func drawEntry(k *widget.Kit, at imgui.Vec2, entry browse.Entry) {
	list := imgui.WindowDrawList()
	if entry.Folder {
		list.AddRectFilledV(at.Add(k.V(0, 1)), at.Add(k.V(8, 6)), widget.Sky, k.Px(1.5), 0)
		list.AddRectFilledV(at.Add(k.V(0, 3.5)), at.Add(k.V(16, 14)), widget.Sky, k.Px(1.5), 0)
	} else {
		list.AddRectV(at.Add(k.V(2.5, 1)), at.Add(k.V(13.5, 15)), widget.Dim, k.Px(1.5), 0, k.Px(1.2))
		size := fmt.Sprintf("%d kB", (entry.Size+999)/1000)
		if entry.Size >= 1e6 {
			size = fmt.Sprintf("%.1f MB", float64(entry.Size)/1e6)
		}
		widget.Anchored(widget.V(imgui.ItemRectMax().X-k.Px(8), at.Y), widget.V(1, 0), widget.Dim, size)
	}
	list.AddTextVec2(at.Add(k.V(26, 0)), widget.Bright, widget.Elide(entry.Name, imgui.ItemRectSize().X-k.Px(120)))
}

// choose acts on the typed name: it enters a folder, accepts a file, or asks before overwriting.
func (e *Editor) choose(b *browser) {
	path := browse.Resolve(b.dir, b.name)
	b.focused = false
	switch {
	case b.folder:
	case browse.IsFolder(path):
		b.name = ""
		b.enter(path)
		return
	case b.writes == nil && len(browse.Existing(single(path))) == 0:
		b.problem = "There is no file " + path
		return
	case b.writes != nil && !browse.IsFolder(filepath.Dir(path)):
		b.problem = "There is no folder " + filepath.Dir(path)
		return
	case b.writes != nil && !browse.HasExtension(path, b.extensions):
		path += b.extensions[0]
	}
	accept := func() {
		e.dialogs.browser, e.dialogs.dir = nil, filepath.Dir(path)
		b.accept(path)
	}
	var existing []string
	if b.writes != nil {
		existing = browse.Existing(b.writes(path))
	}
	if len(existing) == 0 {
		accept()
		return
	}
	e.ask("Overwrite?", fmt.Sprintf("This would replace %s in %s.", strings.Join(existing, ", "), filepath.Dir(b.writes(path)[0])),
		choice{"Overwrite", accept}, choice{"Cancel", nil})
}
