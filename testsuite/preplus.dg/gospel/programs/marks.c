/* Loops that carry no dependence until the loop round them changes.  */

#ifdef JAM

unsigned a[64][4000];

void rows(int n, int m) {
  for (int i = 1; i < n; i++)
    for (int j = 1; j < m; j++)
      a[i][j] = a[i - 1][j - 1] + a[i - 1][j] * 3 + 1;
}

#else

unsigned a[8][4000][8];

void planes(void) {
  for (int i = 1; i < 8; i++)
    for (int j = 1; j < 4000; j++)
      for (int k = 1; k < 8; k++)
        a[i][j][k] = a[i - 1][j - 1][k] + a[i][j][k - 1];
}

#endif
