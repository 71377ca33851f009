"""The one place that decides how a file may be written. Each is written as a draft, and moved in once it is whole.

1. What cannot be made again is never replaced. `save_new` takes the next free name, for takes and typed words.
   `revising` changes a voice or a model only when that was asked for, and for one program at a time.
2. A result that can be made again goes through `replacing`. It may replace the file that the user named, with that
   file's permissions, but never an input, a take or a read-only file.
3. A folder of results goes through `filling`. It replaces or removes only the files that it is known to have written,
   and keeps any other that is in the way under another name.
"""
