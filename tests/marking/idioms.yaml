# Right solutions as people write them. Each entry changes some cells of a template's solution; see tests/rewriting.py.
grocery:
  - Customers!C6:C24: =XLOOKUP(IF(B6=0,1000,B6),gap_from,gap_value,,-1)
    Customers!F5:F24: =IF(E5=0,6,IF(E5<=Distributions!$E$17,1,IF(E5<=Distributions!$E$18,2,IF(E5<=Distributions!$E$19,3,IF(E5<=Distributions!$E$20,4,IF(E5<=Distributions!$E$21,5,6))))))
    Customers!D6:D24: =SUM($C$6:C6)
    Customers!G6:G24: =LET(came,D6,free,I5,IF(free>came,free,came))
    Results!B5: =AVERAGE(Customers!H:H)
    Results!B6: =SUMPRODUCT(--(Customers!H5:H24>0))/20
    Results!B7: =1-SUM(Customers!F:F)/MAX(Customers!I:I)
    Results!B9: =Customers!D24/19
    Results!B10: =SUM(Customers!H5:H24)/COUNTIF(Customers!H5:H24,"<>0")
    Results!B11: =B5+B8
  - Customers!F5:F24: '{=XLOOKUP(MOD(E5:E24-1,100)+1,service_from,service_value,,-1)}'
    Customers!D5:D24: '{=SCAN(0,C5:C24,LAMBDA(sum,gap,sum+N(gap)))}'
    Customers!I5:I24: '{=SCAN(0,SEQUENCE(20),LAMBDA(free,n,MAX(free,INDEX(D5#,n))+INDEX(F5#,n)))}'
    Customers!G5:G24: '{=I5#-F5#}'
    Customers!H5:H24: '{=G5#-D5#}'
    Customers!J5:J24: '{=MAP(H5#,F5#,LAMBDA(w,s,w+s))}'
    Customers!K6:K24: '{=G6:G24-I5:I23}'
    Results!B10: =AVERAGE(FILTER(Customers!H5#,Customers!H5#>0))
    Results!B7: =SUM(Customers!K5:K24)/TAKE(Customers!I5#,-1)
  - Distributions!H17:H22: =D17
    Distributions!I17:I22: =A17
    Customers!M5:M24: =IF(E5=0,100,E5)
    Customers!F5:F24: =VLOOKUP(M5,Distributions!$H$17:$I$22,2,TRUE)
    Customers!C6:C24: =SUMIFS(gap_value,gap_from,"<="&IF(B6=0,1000,B6),Distributions!$C$5:$C$12,">="&IF(B6=0,1000,B6)/1000)
    Customers!G5:G24: =MAX(D5,I4)
    Customers!K6:K24: =IF(D6>OFFSET(I6,-1,0),D6-OFFSET(I6,-1,0),0)
    Customers!K5: null
    Results!B5: =ROUND(SUM(Customers!H5:H24)/Customers!A24,2)
    Results!B6: =100*COUNTIF(Customers!H5:H24,">0")/COUNT(Customers!A5:A24)
    Results!B8: =SUBTOTAL(1,Customers!F5:F24)
  - Distributions!C17:C22: =SUM(B$17:B17)
    Distributions!E17:E22: =C17*100
    Distributions!D18:D22: =E17+1
    Distributions!C5:C12: '{=SCAN(0,B5:B12,LAMBDA(a,b,a+b))}'
    Customers!H6:H24: =MAX(0,H5+F5-C6)
    Customers!G6:G24: =D6+H6
    Customers!J5:J24: =SUM(F5,H5)
    Customers!K6:K24: =(D6>I5)*(D6-I5)
    Results!B10: =IF(B6=0,0,B5/B6)
  - Customers!F5:F24: =VLOOKUP(IF(E5=0,100,E5),CHOOSE({1,2},service_from,service_value),2)
    Customers!C6:C24: =INDEX(Distributions!A:A,4+MATCH(IF(B6=0,1000,B6),gap_from))
    Customers!G6:G24: =MAX(D6,INDIRECT("I"&ROW()-1))
    Customers!H5:H24: =IF(G5=D5,"",G5-D5)
    Results!B5: =SUM(Customers!H5:H24)/20
    Results!B6: =COUNT(Customers!H5:H24)/20
    Results!B10: =AVERAGE(Customers!H5:H24)
  - Results!B5: =ROUND(AVERAGE(customers_wait),1)
    Results!B6: =COUNTIF(customers_wait,">0")*5
    Results!D8: =ROUND(AVERAGE(customers_service),1)
    Results!B8: =D8
    Results!B9: =INT(Customers!D24/19*100+0.5)/100
    Results!B10: =IFERROR(TEXT(AVERAGEIF(customers_wait,">0"),"0.00")&" min/customer","nobody waited")
bank-teller:
  - Events!L5: 9999
    Events!L6:L34: =IF(A6="","",IF(F6>0,IF(ISNUMBER(K6),B6+LOOKUP(K6,service_from,service_value),L5),9999))
newspaper:
  - Results!B5: =DOLLAR(SUM(days_revenue))
    Results!B8: =ROUND(SUM(days_profit),0)
  - Days!C5:C24: =IFS(B5=0,"Poor",B5<=Distributions!$E$5,"Good",B5<=Distributions!$E$6,"Fair",TRUE,"Poor")
    Days!E5:E24: =LOOKUP(IF(D5=0,100,D5),SWITCH(C5,"Good",demand_Good_from,"Fair",demand_Fair_from,demand_Poor_from),demand_Good_value)
    Days!F5:F24: =IF(E5>papers,papers,E5)*Problem!$B$18
    Days!G5:G24: =IF(E5>papers,(E5-papers)*(price-cost),0)
    Days!H5:H24: '{=IF(E5:E24<papers,(papers-E5:E24)*scrap_price,0)}'
    Days!K5:K24: =papers*cost
    Days!I5:I24: =F5-K5-G5+H5
    Results!B8: =B5-20*papers*cost-B6+B7
  - Days!E5:E24: =LOOKUP(IF(D5=0,100,D5),INDIRECT("demand_"&C5&"_from"),INDIRECT("demand_"&C5&"_value"))
    Days!F5:F24: =ROUND(MIN(E5,papers)*price,2)
    Days!G5:G24: =IF(E5>papers,(E5-papers)*(price-cost),"-")
    Days!I5:I24: =F5-cost*papers-N(G5)+H5
    Results!B7: =SUMIF(Days!H:H,">0")
able-baker:
  - Calls!A11:P30: null
    Calls!F6:F10: =MAX(K$5:K5)
    Calls!G6:G10: =MAX(N$5:N5)
    Calls!H5:H10: =IF(AND(F5>D5,G5<F5),"B","A")
    Calls!I5:I10: =IF(H5="A",MAX(D5,F5),"")
    Calls!J5:J10: =IF(I5="","",XLOOKUP(IF(E5=0,100,E5),able_from,able_value,,-1))
    Calls!K5:K10: =IFERROR(I5+J5,"")
    Calls!L5:L10: =IF(H5="B",MAX(D5,G5),"")
    Calls!M5:M10: =IF(H5="B",INDEX(baker_value,MATCH(IF(E5=0,100,E5),baker_from,1)),"")
    Calls!N5:N10: =IF(H5="B",SUM(L5:M5),"")
    Calls!O5:O10: =MAX(I5,L5)-D5
    Calls!P5:P10: =O5+SUM(J5,M5)
    Results!B7: =B5/6
    Results!B12: =MAX(Calls!I5:N10)
  - Results!B7: =B5/callers
    Results!B8: =MAX(Calls!D:D)/(callers-1)
    Results!B9: =(B5+B10+B11)/callers
    Results!B10: =SUMIF(Calls!H:H,"Able",Calls!J:J)
    Results!B12: =MAX(Calls!K:K,Calls!N:N)
lcg:
  - Numbers!C5:C24: '{=SCAN(z0_,A5:A24,LAMBDA(z,i,MOD(a*z+c_,m)))}'
    Numbers!E5:E24: =XMATCH(C5,C$5:C5)
    Numbers!F5:F24: =IF(COUNTIF(C$5:C5,C5)>1,A5-E5,"")
    Results!B5: =IF(MIN(Numbers!F5:F24)=0,"Not seen",MIN(Numbers!F5:F24))
    Results!B6: =IF(GCD(m,c_)>1,"No","Yes")
    Results!B9: =IF(COUNTIF(B6:B8,"yes")=3,"Yes, it has","No, it has not")
  - Numbers!C5:C24: =B5-m*INT(B5/m)
    Results!B5: =IFERROR(SMALL(Numbers!F:F,1),"not seen")
    Results!B6: =GCD(c_,m)=1
    Results!B7: =MIN('Shared factors'!D:D)=1
    Results!B8: =IF(MOD(m,4)=0,MOD(a,4)=1,TRUE)
    Results!B9: =AND(B6:B8)
ks-uniform:
  - Sample!C5:C9: '{=SORT(B5:B9)}'
    Sample!D5:D9: [0.2, 0.4, 0.6, 0.8, 1]
    Sample!F5:F9: =C5-D5+1/5
    Results!B5: 5
    Results!B8: =MAX(Sample!E5:F9)
    Results!B10: =IF(B8<=B9,"Fail to reject H0, they are uniform","H0 is rejected, not uniform")
confidence-interval:
  - Replications!C5:C14: =B5-AVERAGE(B$5:B$14)
    Replications!D5:D14: =POWER(C5,2)
    Results!B5: =ROWS(Replications!B5:B14)
    Results!B7: =VAR.S(Replications!B:B)
    Results!B8: =STDEV(Replications!B5:B14)
    Results!B9: =T.INV(1-(1-level)/2,9)
    Results!B10: ="±"&ROUND(CONFIDENCE.T(1-level,B8,10),4)
    Results!B11: =B6-CONFIDENCE.T(1-level,B8,10)
    Results!B12: =B6+CONFIDENCE.T(1-level,B8,10)
chi-square-uniform:
  - Classes!A15:E16: null
    Classes!C5:C14: =COUNTIFS(Sample!B:B,">"&N(B4),Sample!B:B,"<="&B5)
    Results!B5: 100
    Results!B6: =SUMXMY2(Classes!C5:C14,Classes!D5:D14)/Classes!D5
    Results!B8: =CHIINV(alpha,B7)
    Results!B9: =IF(CHISQ.TEST(Classes!C5:C14,Classes!D5:D14)<alpha,"Reject H0","Accept H0")
periodic-review:
  - Days!B5:B29: =INT((A5-1)/N_)+1
    Days!G6:G29: =IF(D6>=F6+H5,D6-F6-H5,0)
    Days!H6:H29: =-MIN(0,D6-F6-H5)
    Days!L6:L29: =IF(I6="",L5,I6)
    Results!B6: =B5/25
    Results!B7: =SUMPRODUCT(SIGN(Days!H5:H29))
autocorrelation:
  - Sample!D5:D34: =IF(AND(C5<>"",A5>start),C5*OFFSET(C5,-lag,0),"")
    Results!B5: =INT((30-start)/lag)-1
    Results!B6: =SUM(Sample!D:D)/(B5+1)-1/4
    Results!B9: =-NORMSINV(alpha/2)
    Results!B10: =IF(AND(B8>=-B9,B8<=B9),"Don't reject","Reject")
multi-server:
  - Customers!G6:G24: =MAXIFS(L$5:L5,J$5:J5,1)
    Customers!H6:H24: =XLOOKUP(2,J$5:J5,L$5:L5,0,0,-1)
    Customers!I6:I24: =IFERROR(LOOKUP(2,1/(J$5:J5=3),L$5:L5),0)
    Customers!J5:J24: =IF(G5<=MIN(H5:I5),1,IF(H5<=I5,2,3))
    Customers!K5:K24: =MAX(D5,CHOOSE(J5,G5,H5,I5))
    Customers!F5:F24: =LN(1/E5)*mean_service
    Results!B8: =SUM(Customers!F5:F24)/3/MAX(Customers!L5:L24)
time-average:
  - Record!B5:B8: [0, 1, 2, 3]
    Record!E5:E8: '{=C5:C8/SUM(C5:C8)}'
    Results!B6: =SUMPRODUCT(Record!B5:B8,Record!C5:C8)
    Results!B7: =MMULT(TRANSPOSE(Record!B5:B8),Record!E5:E8)
