-- A leading "!" formats in UTC, by the rules of the C locale.
local moment = 951827696
print(os.date("!%Y-%m-%d %H:%M:%S", moment), os.date("!%a %A %b %B %y %j %%", moment))
--> 2000-02-29 12:34:56	Tue Tuesday Feb February 00 060 %
print(os.date("!%C %D %e %F %I %p %R %T", moment))       --> 20 02/29/00 29 2000-02-29 12 PM 12:34 12:34:56
print(os.date("!%u %w %U %W %V %G %g %h %r %z", moment)) --> 2 2 09 09 09 2000 00 Feb 12:34:56 PM +0000
print(os.date("!%Ey %Od", 0), os.date("!%c", -86400), os.date("", 0) == "", os.date("!%n%t", 0) == "\n\t")
--> 70 01	Wed Dec 31 00:00:00 1969	true	true
