// Start Patricia with `patricia live --osc 57130`, and then run this block in SuperCollider.
// Each note below has its words, its MIDI note number and its length in beats.
(
var patricia = NetAddr("127.0.0.1", 57130);
var line = [["Sa", 67, 1], ["bi", 64, 1], ["á", 60, 2], ["cantou", 62, 2], ["só", 55, 2]];

patricia.sendMsg("/patricia/voice", "contralto");
Routine {
    line.do { |note|
        var words, pitch, beats;
        #words, pitch, beats = note;
        // The vowel starts at the bundle's time. Sending it 0.3 s ahead leaves time for the consonants.
        patricia.sendBundle(0.3, ["/patricia/sing", words, pitch, beats * thisThread.clock.beatDur]);
        beats.wait;
    };
}.play(TempoClock(100 / 60));
)
