// One tiny instance of each format, with a solution whose cost is worked out in the comment.

export const samples = {
  // Both processes on computer 1: 30.
  cloud: {
    family: 'cloud',
    text: `{
  "id": 7,
  "computerList": [
    { "id": 0, "cpuPower": 2, "memory": 2, "networkBandwidth": 2, "cost": 10 },
    { "id": 1, "cpuPower": 8, "memory": 8, "networkBandwidth": 8, "cost": 30, "rack": "A" }
  ],
  "processList": [
    { "id": 0, "requiredCpuPower": 3, "requiredMemory": 1, "requiredNetworkBandwidth": 2, "computer": null },
    { "id": 1, "requiredCpuPower": 1, "requiredMemory": 4, "requiredNetworkBandwidth": 5, "computer": null }
  ],
  "score": null
}
`,
    solution: '{ "processList": [{ "id": 1, "computer": 1 }, { "id": 0, "computer": 1 }] }\n',
    cost: 30,
  },
  // 10 without a seat, algèbre on one day of two (5) in two rooms (1), and 007 alone on its day (2).
  timetabling: {
    family: 'timetabling',
    text: `Name: Tiny
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 1
Constraints: 1

COURSES:
algèbre ada 2 2 30
007 bob 1 1 10
__proto__ bob 1 1 10

ROOMS:
hall 40
lab 20

CURRICULA:
first 2 algèbre 007

UNAVAILABILITY_CONSTRAINTS:
007 0 0

END.
`,
    solution: 'algèbre hall 0 0\nalgèbre lab 0 1\n007 lab 1 2\n__proto__ lab 1 0\n',
    cost: 18,
  },
  // Zoë's wish for day 3 is unmet (2), Bo works day 2 against a wish (3), day 6 is one short (100), day 1 one over (1).
  rostering: {
    family: 'rostering',
    text: `# One week
SECTION_HORIZON
7

SECTION_SHIFTS
E,480,
L,600,E

SECTION_STAFF
Zoë,E=7|L=1,2400,960,3,2,2,1
Bo,E=7|L=0,2400,960,4,2,2,0

SECTION_DAYS_OFF
Bo,0

SECTION_SHIFT_ON_REQUESTS
Zoë,3,E,2
Zoë,0,E,5

SECTION_SHIFT_OFF_REQUESTS
Bo,2,E,3

SECTION_COVER
${[0, 1, 2, 3, 4, 5, 6].map((day) => `${day},E,1,100,1\n${day},L,-0,0,0`).join('\n')}
`,
    solution: 'Zoë,E,E,,,,E,L\nBo,,E,E,E,E,,\n',
    cost: 106,
  },
  // 5 + 5 + 10, and twice the root of 2 rounded to 1.
  cvrp: {
    family: 'cvrp',
    text: `NAME : tiny
COMMENT : three customers: two in a line
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 -1 1
DEMAND_SECTION
1 0
2 5
3 5
4 4
DEPOT_SECTION
1
-1
EOF
`,
    solution: 'Route #1: 1 2\nRoute #2: 3\nCost 22\n',
    cost: 22,
  },
  // 5 + 5 + 10, and twice the root of 5 cut to 2.2. Customer 2 is reached at 10 + 3 + 5, just in time.
  solomon: {
    family: 'vrptw',
    text: `tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0     31      0
    1      3      4      5     10     20      3
    2      6      8      5      0     18      3
    3      1      2      4      0     30      3
`,
    solution: 'Route #1: 1 2\nRoute #2: 3\nCost 24.4\n',
    cost: 24.4,
  },
  vrptw: {
    family: 'vrptw',
    text: `NAME : tiny
TYPE : VRPTW
DIMENSION : 4
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 1 2
DEMAND_SECTION
1 0
2 5
3 5
4 4
TIME_WINDOW_SECTION
1 0 31
2 10 20
3 0 18
4 0 30
DEPOT_SECTION
1
-1
EOF
`,
    solution: 'Route #1: 1 2\nRoute #2: 3\nCost 24.4\n',
    cost: 24.4,
  },
  // Around a rectangle of 3 by 4.
  tsp: {
    family: 'tsp',
    text: `NAME: box
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0.5 0
2 3.5 0
3 3.5 4.0e0
4 0.5 4
EOF
`,
    solution: 'TYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n3 4\n1 2\n-1\nEOF\n',
    cost: 14,
  },
  // Machine 1 is busy from 0 to 4 and from 4 to 6.
  jobshop: { family: 'jobshop', text: '# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n', solution: '0 4\n0 4\n', cost: 6 },
  // Machine 1 is busy from 0 to 3 and from 3 to 4, and machine 2 from 0 to 2 and from 3 to 5.
  fjsp: {
    family: 'fjsp',
    text: '2 2 1.5\n2 1 1 3 2 1 5 2 2\n2 2 1 4 2 2 1 1 1\n',
    solution: '1 0 2 3\n2 0 1 3\n',
    cost: 5,
  },
  // Tasks 2 and 3 need 5 of the 4 units of resource 1 between them, so they take turns. Task 4 runs beside task 3.
  patterson: {
    family: 'rcpsp',
    text: '5 2\n4 1\n0 0 0 2 2\n3\n3 2 0 1 4\n2 3 0 1 5\n1 1 1 1 5\n0 0 0 0\n',
    solution: '1 0\n2 0\n3 3\n4 3\n5 5\n',
    cost: 5,
  },
  // The same, released at 1.
  psplib: {
    family: 'rcpsp',
    text: `************************
projects                      :  1
jobs (incl. supersource/sink ):  5
horizon                       :  6
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      3      1        4        2        4
************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           5
   4        1          1           5
   5        1          0
************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------
  1      1     0       0    0
  2      1     3       2    0
  3      1     2       3    0
  4      1     1       1    1
  5      1     0       0    0
************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    4    1
************************
`,
    solution: '1 1\n2 1\n3 4\n4 4\n5 6\n',
    cost: 6,
  },
  // Weights 0.1 and 0.2 fill 0.3 exactly.
  knapsack: {
    family: 'knapsack',
    text: '3 0.3\n1.5 0.1\n2 0.2\n3 0.3\n1 1 0\n',
    solution: '0 3 3.5 1 1 0\n',
    cost: 3.5,
  },
  // 114 + 136 + 223.
  knapsackLine: {
    family: 'knapsack',
    text: '9000 4 100 18 114 42 136 88 192 3 223\n',
    solution: '9000 4 473 1 1 0 1\n',
    cost: 473,
  },
};

export type SampleName = keyof typeof samples;
