package interp

import "testing"

// Times are whole seconds, so that most things happen together. Each value is a number of its own, which must come out once.
// The script keeps its own books, from what put and take return, and holds every channel and stock to them after each.
const meddledChannels = `
run { until = 500s }
let n = 4
host calm, h[1..4]
channel c[i in 1..n] { capacity = [0, 1, 3, 1e9][i - 1] }
stock s[i in 1..n] { capacity = i * 0.9 }
let inside = {0: 0}
let sent = [0]
let amounts = [0, 0, 0, 0, 0]
func pause() { return floor(uniform(0, 3)) * 1s }
func pick(most) { return 1 + floor(uniform(0, most)) }

func meddle() {
  let victim = user[pick(24)]
  let how = pick(12)
  if how <= 2 { interrupt(victim) }
  if how == 3 && victim != self { suspend(victim) }
  if how >= 4 && how <= 8 { resume(victim) }
  if how == 9 && uniform(0, 1) < 0.1 { let down = victim.host; spawn on calm { restore(down) }; fail(down) }
}

func act(i) {
  let what = pick(4)
  let tenths = pick(9)
  if what == 1 {
    sent[0] = sent[0] + 1
    let id = sent[0]
    if put(c[i], id, timeout = pause()) { inside[id] = 1; record("in", 1) }
  }
  if what == 2 {
    let id = take(c[i], timeout = pause())
    if id != nil { record("wrong", abs(inside[id] - 1)); inside[id] = 0; record("out", 1) }
  }
  if what == 3 && put(s[i], tenths / 10, timeout = pause()) { amounts[i] = amounts[i] + tenths }
  if what == 4 && take(s[i], tenths / 10, timeout = pause()) { amounts[i] = amounts[i] - tenths }

  let length = c[1].length + c[2].length + c[3].length + c[4].length
  if length != count("in") - count("out") || abs(10 * s[i].level - amounts[i]) > 1e-9 { record("wrong", 1) }
  if i > 1 && c[i].length > c[i].capacity || s[i].level < 0 || s[i].level > s[i].capacity { record("wrong", 1) }
}

service user[k in 1..24] on h[1 + k % 4] {
  while true {
    let i = pick(n)
    let child = spawn { act(i) }
    act(i)
    meddle()
    if uniform(0, 1) < 0.5 { kill(child) }
    wait(pause())
  }
}
expect total("wrong") == 0 && count("out") > 700 && c[1].takes > 70 && s[1].takes > 70
expect c[1].puts + c[2].puts + c[3].puts + c[4].puts == count("in")
`

func TestChannelsAndStocksLoseNothingUnderChaos(t *testing.T) {
	path := scriptFile(t, meddledChannels)
	for seed := range uint64(8) {
		_, err := attempt(t.Context(), path, nil, Options{Seed: &seed})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
