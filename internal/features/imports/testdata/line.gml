graph [
  node [ id 0 label "west" ]
  node [ id 1 label "middle" ]
  node [ id 2 label "east" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]
