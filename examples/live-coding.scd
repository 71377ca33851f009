// Start Patricia with `patricia live --osc 57130`, and then run this.
(
var patricia = NetAddr("127.0.0.1", 57130);
var line = [["Sa", 67, 1], ["bi", 64, 1], ["á", 60, 2], ["cantou", 62, 2], ["só", 55, 2]];

patricia.sendMsg("/patricia/voice", "contralto");
Routine {
    line.do { |note|
        var words, key, beats;
        #words, key, beats = note;
        // The vowel lands at the bundle's time, so 0.3 s leaves its consonants room.
        patricia.sendBundle(0.3, ["/patricia/sing", words, key, beats * thisThread.clock.beatDur]);
        beats.wait;
    };
}.play(TempoClock(100 / 60));
)
