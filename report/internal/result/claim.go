package result

// Kinds of claim.
const (
	Number      = "number"
	Formula     = "formula"
	Model       = "model"
	Statistical = "statistical"
)

// Verdicts.
const (
	Reproduced   = "reproduced"
	Differs      = "differs"
	Undetermined = "undetermined"
)

// Claim is one entry of claims.json.
type Claim struct {
	ID       string   `json:"id"`
	Paper    string   `json:"paper"`
	Where    string   `json:"where"`
	Kind     string   `json:"kind"`
	Printed  string   `json:"printed"`
	Computed *float64 `json:"computed"` // nil if there is no finite value
	Verdict  string   `json:"verdict"`
	Match    string   `json:"match"` // rounded, truncated, bound or tolerance; "" if the claim does not hold
	Note     string   `json:"note"`

	About     string   `json:"about,omitempty"`
	Unit      string   `json:"unit,omitempty"`
	Assumes   []string `json:"assumes,omitempty"`
	Finding   string   `json:"finding,omitempty"`
	Tolerance *float64 `json:"tolerance,omitempty"` // Formula: the deviation allowed
	Predicted *float64 `json:"predicted,omitempty"` // Statistical: the share by theory
	Gap       *float64 `json:"gap,omitempty"`       // computed − printed, in units of the last printed digit
	NonFinite string   `json:"nonfinite,omitempty"` // NaN, +Inf or -Inf

	Notebook string `json:"notebook"` // file name
	Cell     string `json:"cell"`     // id
	Output   int    `json:"-"`        // the index among that cell's outputs
}
