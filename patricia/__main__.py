from patricia.cli import main

main()
