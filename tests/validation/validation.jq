# The jobs and the arithmetic of the validation page.

def published_cases:
  .define as $defined
  | .cases[]
  | select(.about | startswith("published"))
  | walk(if type == "object" and has("$use") then $defined[.["$use"]] else . end);

def degrees: . * 45 / (1 | atan);

def angle_to($axis):
  ([., $axis] | transpose | map(.[0] * .[1]) | add | fabs) / ($axis | map(. * .) | add | sqrt)
  | [., 1] | min | acos | degrees;

def axis_name: {"[1,0,0]": "x", "[0,1,0]": "y", "[0,0,1]": "z"}[tojson] // tojson;

# From a file of cases followed by their results, a row for each value that is expected.
def comparisons:
  ([[.[0] | published_cases], .[1:]] | transpose[]) as [$case, {points: $points}]
  | $case.expect[]
  | . as $want
  | (if has("point") then $points[] | select(.id == $want.point) else $points[0] end) as $point
  | [$case.name,
     "`\(.field)`" + (if .angle_to then ", angle to \(.angle_to | axis_name)" else "" end)
       + (if ($points | length) > 1 then ", point \($point.id)" else "" end),
     .value,
     ($point[.field] // error("\($case.name) has no \(.field)")
       | if $want.angle_to then angle_to($want.angle_to) else . end),
     (if .angle_to then "angle" else "ratio" end)]
  | @tsv;

def csv_rows:
  ltrimstr("\ufeff") | [splits("\r?\n") | select(length > 0) | split(",")]
  | .[0] as $names
  | .[1:] | map([$names, .] | transpose | map({(.[0]): .[1]}) | add);

def column($name): (.[$name] | tonumber)? // error("no number in the column \($name) of \(tojson)");

def cycle:
  . as $test
  | def wave($name; $t): $test | column($name + "_m") + column($name + "_a") * ($t / (1 | degrees) | sin);
  [range(360) | [wave("sigma"; .), 0, 0, wave("tau"; . - ($test | column("phase_deg"))), 0, 0]];

# From the text of the file, a job for each steel.
def limit_jobs($criterion):
  csv_rows
  | group_by([.f_m1, .t_m1])[]
  | {analysis: {method: "periodic", criterion: $criterion},
     material: {endurance_limits: (.[0] | {tension: column("f_m1"), torsion: column("t_m1")})},
     history: {points: map({stress: cycle})}};

def error_summary:
  map(.points[] | 100 / .safety_factor - 100)
  | (add / length) as $mean
  | [length, (map(select(fabs <= 5)) | length), (map(select(fabs <= 10)) | length), $mean,
     (map(pow(. - $mean; 2)) | add / length | sqrt), min, max]
  | @tsv;
